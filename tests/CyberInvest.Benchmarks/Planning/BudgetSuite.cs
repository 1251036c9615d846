using System.Collections.Immutable;
using CyberInvest.Benchmarks.Measuring;
using CyberInvest.Model;
using CyberInvest.Tests.Solver.Portfolios;

namespace CyberInvest.Benchmarks.Planning;

/// <summary>The whole `plan` and `sensitivity` commands, from small portfolios to large.</summary>
internal static class BudgetSuite
{
    private static readonly int[] Sizes = [6, 50];

    public static void Run(TextWriter output)
    {
        using var folder = new ScratchFolder();
        var campaign = Inputs.ModelPath("portfolio/campaign");
        var baseline = WholeProcess.Tool(runs: 3, "solve", campaign, "-o", folder.PathOf("policy"));
        var table = new MarkdownTable(output, "portfolio", "plan, s", "sensitivity, s");
        Add("campaign", campaign, runs: 3);
        foreach (var size in Sizes)
        {
            var portfolio = new RandomPortfolio(seed: 1) { Threats = size, Controls = size }.Draw();
            var path = folder.PathOf($"{size}.toml");
            File.WriteAllText(path, PortfolioFile.Write(WithIntervals(portfolio)));
            Add($"{size} threats and {size} controls, all intervals", path, runs: 1);
        }

        void Add(string name, string path, int runs) =>
            table.Add(name, Time("plan", path, runs), Time("sensitivity", path, runs));

        string Time(string command, string path, int runs)
        {
            var seconds = WholeProcess.Tool(runs, command, path).Seconds;
            return $"{seconds:F1} ({seconds / baseline.Seconds:F1}×)";
        }
    }

    private static Portfolio WithIntervals(Portfolio portfolio)
    {
        var threats = portfolio.Threats.Select(threat =>
            threat with
            {
                IncidentsPerYear = Widened(threat.IncidentsPerYear),

                // A file may not have a threat without attacks excite another.
                Attacks = threat.Attacks ?? new ThreatAttacks(Baseline: 100),
            }
        );
        var controls = portfolio.Controls.Select(control =>
            control with
            {
                HalfCost = Widened(control.HalfCost),
                Stops = control.Stops.ToImmutableDictionary(
                    stops => stops.Key,
                    stops => Uncertain.Share(stops.Value.Mean / 2, stops.Value.Mean)
                ),
            }
        );
        return portfolio with { Threats = [.. threats], Controls = [.. controls] };
    }

    private static Uncertain Widened(Uncertain amount) =>
        Uncertain.Amount(amount.Mean / 3, amount.Mean * 3);
}
