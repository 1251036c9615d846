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
    private const int Trials = 101;

    public static void Run(TextWriter output)
    {
        output.WriteLine(
            "| model | attacks a year | years | cluster threshold | clusters a year, predicted | seen | silences a year | drifts a year "
                + "| days to notice three times the baseline | a third of it |\n|---|---|---|---|---|---|---|---|---|---|"
        );
        foreach (
            var (name, years) in new[]
            {
                ("standard", 5000),
                ("poisson", 5000),
                ("near-critical", 5000),
                ("siem-scale", 200),
            }
        )
        {
            var decider = new Decider(
                HjbSolver.Solve(Inputs.Model(name)),
                new() { Spend = SpendMode.Reported }
            );
            var attacks = Inputs.Model(name).Attacks;
            var opened = Opened(decider, attacks, years, seed: 1).ToLookup(alert => alert.Kind);
            double PerYear(AlertKind kind) => opened[kind].Count() / (double)years;
            double MedianDays(double factor) =>
                Enumerable
                    .Range(0, Trials)
                    .Select(seed =>
                        Opened(
                                decider,
                                attacks with
                                {
                                    Baseline = attacks.Baseline * factor,
                                },
                                100,
                                (ulong)seed
                            )
                            .Where(alert => alert.Kind == AlertKind.Drift)
                            .Select(alert => (alert.Time - Inputs.Start).TotalDays)
                            .FirstOrDefault(double.PositiveInfinity)
                    )
                    .Order()
                    .ElementAt(Trials / 2);

            output.WriteLine(
                $"| {name} | {attacks.LongRunMean:N0} | {years:N0} | {decider.Clusters.Threshold:N0} | {decider.Clusters.TimesPerYear:F2} "
                    + $"| {PerYear(AlertKind.Cluster):F2} | {PerYear(AlertKind.Silence):F3} | {PerYear(AlertKind.Drift):F3} "
                    + $"| {MedianDays(3):N0} | {MedianDays(1 / 3.0):N0} |"
            );
        }
    }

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
            state = decider.Step(
                state,
                new(Cause.Attack, Utc.After(Inputs.Start.UtcTicks, time)),
                outputs
            );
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
