using System.Runtime.InteropServices;
using CyberInvest.Benchmarks;
using CyberInvest.Benchmarks.Streaming;

(string Name, Action<TextWriter> Run)[] suites =
[
    ("solve", SolveSuite.Run),
    ("fit", FitSuite.Run),
    ("evaluate", EvaluateSuite.Run),
    ("step", StepSuite.Run),
    ("replay", ReplaySuite.Run),
    ("idle", IdleSuite.Run),
    ("streaming", StreamingSuite.Run),
    ("endurance", EnduranceSuite.Run),
    ("alerts", AlertsSuite.Run),
];

if (args.Except(suites.Select(suite => suite.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine(
        $"There is no suite '{unknown}'. Name any of {string.Join(", ", suites.Select(suite => suite.Name))}, or none for all."
    );
    return 2;
}

Console.WriteLine(
    $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}, {Environment.ProcessorCount} cores"
);
foreach (var (name, run) in suites.Where(suite => args.Length == 0 || args.Contains(suite.Name)))
{
    Console.WriteLine($"\n## {name}\n");
    run(Console.Out);
}

return 0;
