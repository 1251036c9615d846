using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using CyberInvest.Benchmarks.Measuring;
using CyberInvest.Model;
using CyberInvest.Solver;
using CyberInvest.Tests.Solver.Portfolios;

namespace CyberInvest.Benchmarks;

/// <summary>
/// One plan, with its forecast and its error estimate, beside the same plan in NumPy.
/// </summary>
public class PlanSuite
{
    private static readonly string CampaignPath = Inputs.ModelPath("portfolio/campaign");

    private readonly Portfolio _campaign = PortfolioFile.Load(CampaignPath);

    public static void Run(TextWriter output)
    {
        var numpy = WholeProcess
            .Baseline(runs: 1, "time_plan_numpy.py", CampaignPath)
            .ReportedSeconds;
        var campaign = InProcess.Measure<PlanSuite>().Single();
        var comparison = new MarkdownTable(output, "model", "NumPy, ms", "ours, ms", "faster by");
        comparison.Add(
            "campaign.toml",
            $"{1e3 * numpy:F0}",
            $"{campaign.Milliseconds:F2}",
            $"{numpy / campaign.Seconds:F0}×"
        );
        output.WriteLine();

        var sizes = new MarkdownTable(
            output,
            "threats and controls",
            "terms",
            "first plan, ms",
            "later plans, ms"
        );
        foreach (var size in (int[])[10, 25, 50])
        {
            var portfolio = new RandomPortfolio(seed: 1)
            {
                Threats = size,
                Controls = size,
                MostTermsPerThreat = 14,
            }.Draw();
            var first = MillisecondsToPlan(portfolio);
            var later = MillisecondsToPlan(portfolio);
            sizes.Add(
                $"{size} × {size}",
                $"{portfolio.Attacks.Terms.Length}",
                $"{first:F0}",
                $"{later:F0}"
            );
        }
    }

    /// <summary>
    /// Setting the threats makes a new process, so no forecast is kept from before.
    /// </summary>
    [Benchmark]
    public double Plan() => Planner.Plan(_campaign with { Threats = _campaign.Threats }).Total;

    private static double MillisecondsToPlan(Portfolio portfolio)
    {
        var started = Stopwatch.GetTimestamp();
        Planner.Plan(portfolio);
        return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
    }
}
