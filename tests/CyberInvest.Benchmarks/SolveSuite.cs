using BenchmarkDotNet.Attributes;
using CyberInvest.Benchmarks.Measuring;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Benchmarks;

/// <summary>The whole solve, error estimate included, beside the paper's scheme in SciPy.</summary>
public class SolveSuite
{
    private InvestmentModel _model = InvestmentModel.Standard;

    [ParamsSource(nameof(Names))]
    public string Name { get; set; } = "";

    public static IEnumerable<string> Names => Inputs.ReferenceModels;

    public static void Run(TextWriter output)
    {
        using var folder = new ScratchFolder();
        var scipy = WholeProcess.Baseline(runs: 3, "solve_scipy.py");
        var tool = WholeProcess.Tool(
            runs: 5,
            "solve",
            Inputs.ModelPath("standard"),
            "-o",
            folder.PathOf("policy")
        );
        var timings = InProcess.Measure<SolveSuite>();
        var standard = timings.Single(timing => timing.Case == "standard").Seconds;

        var comparison = new MarkdownTable(
            output,
            "standard model",
            "SciPy, s",
            "ours, s",
            "faster by"
        );
        comparison.Add(
            "in process",
            $"{scipy.ReportedSeconds:F2}",
            $"{standard:F4}",
            $"{scipy.ReportedSeconds / standard:F0}×"
        );
        comparison.Add(
            "whole process",
            $"{scipy.Seconds:F2}",
            $"{tool.Seconds:F2}",
            $"{scipy.Seconds / tool.Seconds:F1}×"
        );
        output.WriteLine();

        var models = new MarkdownTable(output, "model", "ms", "times the standard model");
        foreach (var timing in timings)
        {
            models.Add(timing.Case, $"{timing.Milliseconds:F1}", $"{timing.Seconds / standard:F1}");
        }
    }

    [GlobalSetup]
    public void Load() => _model = Inputs.Model(Name);

    [Benchmark]
    public Policy Solve() => HjbSolver.Solve(_model);
}
