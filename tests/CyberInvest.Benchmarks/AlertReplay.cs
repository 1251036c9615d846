using CyberInvest.Model;

namespace CyberInvest.Benchmarks;

/// <summary>An alert opening, at a time in UTC ticks.</summary>
internal sealed record TimedOpening(WatchKind Kind, long Time);

/// <summary>
/// Runs one threat's detector as the agent does, without a policy. The tests share it.
/// </summary>
internal static class AlertReplay
{
    public static IEnumerable<TimedOpening> Openings(
        ThreatDetector detector,
        IEnumerable<long> times
    )
    {
        DetectorState? state = null;
        List<AlertChange> changes = [];
        List<TimedOpening> openings = [];
        foreach (var time in times)
        {
            state ??= detector.Begin(time);
            while (time > state.LastArrival && NextDue(state) <= time)
            {
                var due = NextDue(state);
                state = detector.AtTime(state, due, changes);
                Collect(changes, due, openings);
            }

            state = detector.AfterAttack(state, new SeenAttack(time, Arrival: time), changes);
            Collect(changes, time, openings);
        }

        return openings;
    }

    private static long NextDue(DetectorState state) =>
        Math.Min(state.ClusterDue, state.SilenceDue);

    private static void Collect(List<AlertChange> changes, long time, List<TimedOpening> openings)
    {
        foreach (var change in changes.Where(change => change.Episode.IsOpen))
        {
            openings.Add(new TimedOpening(change.Kind, time));
        }

        changes.Clear();
    }
}
