using CyberInvest.Model;

namespace CyberInvest.Agent;

/// <summary>
/// The cluster alerts that the paper's model would raise on a log, with default options.
/// </summary>
/// <param name="Alerts">How many would open, on all entities.</param>
/// <param name="Promised">The most that the options promise over the same time.</param>
internal sealed record ClusterTrial(int Alerts, double Promised)
{
    // A promise is about the mean, so one log may pass it by chance.
    private const double Margin = 1.5;
    private const double StandardDeviations = 3;

    public bool BreaksPromise =>
        Alerts > Margin * Promised
        && Alerts > Promised + (StandardDeviations * Math.Sqrt(Promised + 1));

    /// <summary>
    /// Runs the agent's own watch. It needs no policy, since spending does not move λ.
    /// </summary>
    /// <param name="process">The model's attacks.</param>
    /// <param name="entities">Each entity's attacks, as rising UTC ticks. None is empty.</param>
    public static ClusterTrial Run(AttackProcess process, IReadOnlyList<long[]> entities)
    {
        var attacks = HawkesProcess.Of(process);
        var options = new AgentOptions();
        var watch = new ClusterWatch(attacks, options);
        var start = entities.Min(times => times[0]);
        var end = entities.Max(times => times[^1]);
        return new ClusterTrial(
            entities.Sum(times => CountAlerts(attacks, watch, times)),
            options.AlertsPerYear * Utc.YearsBetween(start, end) * entities.Count
        );
    }

    private static int CountAlerts(HawkesProcess attacks, ClusterWatch watch, long[] times)
    {
        var state = new EntityState
        {
            Entity = "",
            Position = new Position { Time = times[0], Excitation = attacks.InitialExcitation },
        };
        var alerts = 0;
        foreach (var time in times)
        {
            if (watch.Due(state) <= time)
            {
                watch.Close(ref state);
            }

            var faded = attacks.FadedBetween(state.Position.Excitation, state.Clock, time);
            state.Position = state.Position with { Time = time, Excitation = faded };
            watch.BeforeAttack(ref state);

            state.Position = state.Position with { Excitation = attacks.Raised(faded, threat: 0) };
            state.Attacks++;
            if (watch.AfterAttack(ref state) is not null)
            {
                alerts++;
            }
        }

        return alerts;
    }
}
