using BenchmarkDotNet.Attributes;
using CyberInvest.Analysis;
using CyberInvest.Benchmarks.Measuring;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Benchmarks;

/// <summary>All six strategies on the standard model.</summary>
public class EvaluateSuite
{
    private readonly Policy _policy = HjbSolver.Solve(InvestmentModel.Standard);

    [Params(100_000, 1_000_000)]
    public int Years { get; set; }

    public static void Run(TextWriter output)
    {
        var table = new MarkdownTable(output, "simulated years", "s");
        foreach (var timing in InProcess.Measure<EvaluateSuite>())
        {
            table.Add($"{timing.Count:N0}", $"{timing.Seconds:F2}");
        }
    }

    [Benchmark]
    public double Evaluate() =>
        new Evaluation(_policy, options: new() { Years = Years })[Strategy.Optimal].Premium.Value;
}
