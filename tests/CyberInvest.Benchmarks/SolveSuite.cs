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

    public static void Run(TextWriter output) =>
        Inputs.WithFolder(folder =>
        {
            var scipy = WholeProcess.Baseline(3, "solve_scipy.py");
            var tool = WholeProcess.Tool(
                5,
                "solve",
                Inputs.ModelPath("standard"),
                "-o",
                Path.Combine(folder, "policy")
            );
            var timings = InProcess.Measure<SolveSuite>();
            var standard = timings.Single(timing => timing.Case == "standard").Seconds;

            output.WriteLine(
                "| standard model | SciPy, s | ours, s | faster by |\n|---|---|---|---|"
            );
            output.WriteLine(
                $"| in process | {scipy.ReportedSeconds:F2} | {standard:F4} | {scipy.ReportedSeconds / standard:F0}× |"
            );
            output.WriteLine(
                $"| whole process | {scipy.Seconds:F2} | {tool.Seconds:F2} | {scipy.Seconds / tool.Seconds:F1}× |"
            );
            output.WriteLine("\n| model | ms | times the standard model |\n|---|---|---|");
            timings.ForEach(timing =>
                output.WriteLine(
                    $"| {timing.Case} | {timing.Seconds * 1e3:F1} | {timing.Seconds / standard:F1} |"
                )
            );
        });

    [GlobalSetup]
    public void Load() => _model = Inputs.Model(Name);

    [Benchmark]
    public Policy Solve() => HjbSolver.Solve(_model);
}
