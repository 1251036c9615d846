using CyberInvest.Agent;
using CyberInvest.Benchmarks.Measuring;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Benchmarks;

/// <summary>
/// Alerts a year while the model holds, and how long drift takes to notice when it does not.
/// </summary>
internal static class AlertsSuite
{
    // An odd number, so that one trial is the median.
    private const int Trials = 101;

    // A drift that takes longer than this counts as never noticed.
    private const double YearsPerTrial = 100;

    public static void Run(TextWriter output)
    {
        var table = new MarkdownTable(
            output,
            "model",
            "attacks a year",
            "years",
            "cluster threshold",
            "clusters a year, predicted",
            "seen",
            "silences a year",
            "drifts a year",
            "days to notice three times the baseline",
            "a third of it"
        );
        Measure(table, "standard", years: 5000);
        Measure(table, "poisson", years: 5000);
        Measure(table, "near-critical", years: 5000);
        Measure(table, "siem-scale", years: 200);
    }

    private static void Measure(MarkdownTable table, string modelName, double years)
    {
        var model = Inputs.Model(modelName);
        var options = new AgentOptions { Spend = SpendMode.Reported };
        var decider = new Decider(HjbSolver.Solve(model), options);
        var attacks = model.Attacks;
        var clusters = new ClusterWatch(HawkesProcess.Of(attacks), options);
        var opened = Opened(decider, attacks, years, seed: 1).ToLookup(alert => alert.Kind);
        table.Add(
            modelName,
            $"{attacks.LongRunMean:N0}",
            $"{years:N0}",
            $"{clusters.Threshold:N0}",
            $"{clusters.TimesPerYear:F2}",
            $"{opened[AlertKind.Cluster].Count() / years:F2}",
            $"{opened[AlertKind.Silence].Count() / years:F3}",
            $"{opened[AlertKind.Drift].Count() / years:F3}",
            $"{MedianDaysToDrift(decider, attacks, baselineFactor: 3):N0}",
            $"{MedianDaysToDrift(decider, attacks, baselineFactor: 1 / 3.0):N0}"
        );
    }

    private static double MedianDaysToDrift(
        Decider decider,
        AttackProcess attacks,
        double baselineFactor
    )
    {
        var changed = attacks with { Baseline = attacks.Baseline * baselineFactor };
        var days = Enumerable
            .Range(0, Trials)
            .Select(seed => DaysToDrift(decider, changed, (ulong)seed));
        return days.Order().ElementAt(Trials / 2);
    }

    private static double DaysToDrift(Decider decider, AttackProcess attacks, ulong seed) =>
        Opened(decider, attacks, YearsPerTrial, seed)
            .Where(alert => alert.Kind == AlertKind.Drift)
            .Select(alert => (alert.Time - Inputs.Start).TotalDays)
            .FirstOrDefault(double.PositiveInfinity);

    private static IEnumerable<Alert> Opened(
        Decider decider,
        AttackProcess attacks,
        double years,
        ulong seed
    )
    {
        var state = decider.Begin("entity", Inputs.Start.UtcTicks);
        var outputs = new List<AgentOutput>();
        foreach (var time in AttackSampler.Times(attacks, years, seed))
        {
            outputs.Clear();
            var attack = new EntityEvent(Cause.Attack, Utc.After(Inputs.Start.UtcTicks, time));
            state = decider.Step(state, attack, outputs);
            foreach (var output in outputs)
            {
                if (output.Alert is { State: AlertState.Opened } alert)
                {
                    yield return alert;
                }
            }
        }
    }
}
