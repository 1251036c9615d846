using BenchmarkDotNet.Attributes;
using CyberInvest.Analysis;
using CyberInvest.Benchmarks.Measuring;
using CyberInvest.Model;

namespace CyberInvest.Benchmarks;

/// <summary>The global search beside SciPy's single local one, on the same attacks.</summary>
public class FitSuite
{
    // The fastest run counts, because other work on the machine can only slow one.
    private const int SciPyRuns = 3;

    private AttackHistory? _history;

    [Params(100_000, 1_000_000)]
    public int Attacks { get; set; }

    public static void Run(TextWriter output)
    {
        var table = new MarkdownTable(output, "attacks", "SciPy, ms", "ours, ms", "faster by");
        foreach (var timing in InProcess.Measure<FitSuite>())
        {
            var scipy = SciPySeconds(timing.Count);
            table.Add(
                $"{timing.Count:N0}",
                $"{scipy * 1e3:F0}",
                $"{timing.Milliseconds:F1}",
                $"{scipy / timing.Seconds:F1}×"
            );
        }
    }

    [GlobalSetup]
    public void Simulate() => _history = AttackHistory.OfYears([.. Inputs.BusyAttacks(Attacks)]);

    [Benchmark]
    public AttackProcess Fit() => MaximumLikelihood.Find(_history!).Process;

    private static double SciPySeconds(int attacks)
    {
        using var folder = new ScratchFolder();
        var path = folder.PathOf("attacks.jsonl");
        var times = Inputs.BusyAttacks(attacks).Select(time => Inputs.Start + Years.ToSpan(time));
        File.WriteAllLines(path, times.Select(time => $$"""{"time":"{{time:O}}"}"""));
        return Enumerable
            .Range(0, SciPyRuns)
            .Min(_ => WholeProcess.Baseline(runs: 1, "fit_scipy.py", path).ReportedSeconds);
    }
}
