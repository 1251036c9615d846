using CyberInvest.Benchmarks.Measuring;
using CyberInvest.Solver;
using CyberInvest.Tests.Solver.Portfolios;

namespace CyberInvest.Benchmarks;

/// <summary>How far the planner falls short of the HJB optimum on the paper's model.</summary>
internal static class OptimumSuite
{
    public static void Run(TextWriter output)
    {
        var table = new MarkdownTable(
            output,
            "model",
            "years simulated",
            "HJB optimum",
            "shortfall on the same attacks",
            "shortfall by what was forgone"
        );
        AddRow(table, "standard", histories: 100);
        AddRow(table, "near-critical", histories: 500);
    }

    private static void AddRow(MarkdownTable table, string name, int histories)
    {
        var comparison = new OptimumComparison(HjbSolver.Solve(Inputs.Model(name)));
        var shortfalls = Enumerable
            .Range(0, histories)
            .Select(seed => comparison.Run((ulong)seed))
            .ToList();
        var optimum = comparison.OptimalValue;
        table.Add(
            name,
            $"{histories}",
            $"{optimum:F2}",
            Describe([.. shortfalls.Select(shortfall => shortfall.Paired / optimum)]),
            Describe([.. shortfalls.Select(shortfall => shortfall.Forgone / optimum)])
        );
    }

    /// <summary>The mean and its standard error, as percentages.</summary>
    private static string Describe(double[] shares)
    {
        var mean = shares.Average();
        var variance = shares.Sum(share => (share - mean) * (share - mean)) / (shares.Length - 1);
        return $"{100 * mean:F4}% ± {100 * Math.Sqrt(variance / shares.Length):F4}%";
    }
}
