using BenchmarkDotNet.Attributes;
using CyberInvest.Analysis;
using CyberInvest.Benchmarks.Measuring;
using CyberInvest.Model;

namespace CyberInvest.Benchmarks;

/// <summary>The global search beside SciPy's single local one, on the same attacks.</summary>
public class FitSuite
{
    private AttackHistory? _history;

    [Params(100_000, 1_000_000)]
    public int Attacks { get; set; }

    public static void Run(TextWriter output) =>
        Inputs.WithFolder(folder =>
        {
            output.WriteLine("| attacks | SciPy, ms | ours, ms | faster by |\n|---|---|---|---|");
            foreach (var timing in InProcess.Measure<FitSuite>())
            {
                var count = int.Parse(timing.Case, null);
                var path = Path.Combine(folder, "attacks.jsonl");
                File.WriteAllLines(
                    path,
                    Inputs
                        .BusyAttacks(count)
                        .Select(time => $$"""{"time":"{{Inputs.Start + Years.ToSpan(time):O}}"}""")
                );
                var scipy = Enumerable
                    .Range(0, 3)
                    .Min(_ => WholeProcess.Baseline(1, "fit_scipy.py", path).ReportedSeconds);
                output.WriteLine(
                    $"| {count:N0} | {scipy * 1e3:F0} | {timing.Seconds * 1e3:F1} | {scipy / timing.Seconds:F1}× |"
                );
            }
        });

    [GlobalSetup]
    public void Simulate() => _history = AttackHistory.OfYears([.. Inputs.BusyAttacks(Attacks)]);

    [Benchmark]
    public AttackProcess Fit() => MaximumLikelihood.Find(_history!).Process;
}
