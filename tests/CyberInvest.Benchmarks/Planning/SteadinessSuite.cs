using CyberInvest.Analysis;
using CyberInvest.Benchmarks.Measuring;
using CyberInvest.Model;
using CyberInvest.Solver;
using MathNet.Numerics.Statistics;

namespace CyberInvest.Benchmarks.Planning;

/// <summary>
/// How far the coming year's budget moves from one midnight to the next, on the part of a honeypot
/// series that the fit has not seen.
/// </summary>
internal static class SteadinessSuite
{
    // Each threat is named after the type of probe that it takes. The money figures are invented.
    private const string Base = """
        economics = { horizon_years = 3, discount_rate = 0.08 }

        [threats.shell]
        where = ["type=shell"]
        incidents_per_year = 0.4
        loss = { median = 100, p95 = 2000 }

        [threats.remote_desktop]
        where = ["type=remote_desktop"]
        incidents_per_year = 0.15
        loss = { median = 350, p95 = 7000 }

        [threats.web]
        where = ["type=web"]
        incidents_per_year = 1
        loss = { low = 20, high = 500 }

        [threats.database]
        where = ["type=database"]
        incidents_per_year = 0.2
        loss = { median = 250, p95 = 4000 }

        [controls.mfa]
        half_cost = 20
        depreciation = 0.3
        stops = { shell = 0.9, remote_desktop = 0.9 }

        [controls.patching]
        half_cost = 40
        depreciation = 1
        stops = { web = 0.7, database = 0.5, remote_desktop = 0.3 }

        [controls.segmentation]
        half_cost = 50
        depreciation = 0.2
        stops = { database = 0.8, shell = 0.3 }
        """;

    private static readonly double[] FeedWeights = [1, 0.5];

    public static void Run(TextWriter output)
    {
        var series = RealSeries.Find(output, "honeypot");
        if (series.Length == 0)
        {
            return;
        }

        var table = new MarkdownTable(
            output,
            "series",
            "follows_feed",
            "days",
            "median move",
            "95th percentile",
            "largest",
            "largest in one line",
            "lowest and highest budget, k$"
        );
        foreach (var path in series)
        {
            Measure(table, path);
        }
    }

    private static void Measure(MarkdownTable table, string path)
    {
        var rows = RealSeries.Rows(path);
        var first = RealSeries.TimeOf(rows[0]);
        var cut = first + (long)(RealSeries.ShareSeen * (RealSeries.TimeOf(rows[^1]) - first));
        var fitted = Fit(rows.Where(row => RealSeries.TimeOf(row) < cut));
        var starts = StartsAtMidnight(fitted, rows, cut);
        foreach (var weight in FeedWeights)
        {
            var threats = fitted.Threats.Select(threat =>
                threat with
                {
                    StatedFollowsFeed = weight,
                }
            );
            var portfolio = fitted with { Threats = [.. threats] };
            var costs = starts.ConvertAll(start =>
                Planner.Plan(portfolio, start: start).FirstYear.Costs
            );

            var totals = costs.ConvertAll(day => day.Sum);
            var moves = Moves(totals);
            var inLines = portfolio.Controls.SelectMany(
                (_, i) => Moves(costs.ConvertAll(day => day[i]))
            );
            table.Add(
                RealSeries.NameOf(path),
                $"{weight}",
                $"{moves.Length}",
                $"{100 * moves.Median():F2}%",
                $"{100 * moves.Percentile(95):F2}%",
                $"{100 * moves.Max():F2}%",
                $"{100 * inLines.Max():F2}%",
                $"{totals.Min():F0} to {totals.Max():F0}"
            );
        }
    }

    private static Portfolio Fit(IEnumerable<string> seen)
    {
        using var folder = new ScratchFolder();
        var log = folder.PathOf("seen.csv");
        var start = folder.PathOf("base.toml");
        var model = folder.PathOf("model.toml");
        File.WriteAllLines(log, seen.Prepend("time,type"));
        File.WriteAllText(start, Base);
        WholeProcess.Tool(runs: 1, "fit", log, "--base", start, "-o", model);
        return PortfolioFile.Load(model);
    }

    /// <summary>The state at each midnight after the cut, from all the attacks before it.</summary>
    private static List<PlanStart> StartsAtMidnight(Portfolio portfolio, string[] rows, long cut)
    {
        var state = new LogState(portfolio, "honeypot", RealSeries.TimeOf(rows[0]));
        var midnight = ((cut / TimeSpan.TicksPerDay) + 1) * TimeSpan.TicksPerDay;
        List<PlanStart> starts = [];
        foreach (var row in rows)
        {
            var time = RealSeries.TimeOf(row);
            while (midnight <= time)
            {
                state.AdvanceTo(midnight);
                starts.Add(state.PlanStart);
                midnight += TimeSpan.TicksPerDay;
            }

            var threat = portfolio.IndexOfThreat(row.Split(',')[1]);
            if (threat >= 0)
            {
                state.AddAttack(time, threat);
            }
        }

        return starts;
    }

    private static double[] Moves(List<double> daily) =>
        [.. daily.Zip(daily.Skip(1), (before, after) => Math.Abs((after / before) - 1))];
}
