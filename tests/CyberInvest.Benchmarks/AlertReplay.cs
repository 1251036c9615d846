using CyberInvest.Model;

namespace CyberInvest.Benchmarks;

/// <summary>An alert opening or closing, at a time in UTC ticks.</summary>
internal sealed record TimedAlert(WatchKind Kind, bool IsOpening, long Time);

/// <summary>
/// Runs one threat's detector as the agent does, without a policy. The tests share it.
/// </summary>
internal static class AlertReplay
{
    public static IEnumerable<TimedAlert> Run(ThreatDetector detector, IEnumerable<long> times)
    {
        DetectorState? state = null;
        List<AlertChange> changes = [];
        List<TimedAlert> alerts = [];
        foreach (var time in times)
        {
            state ??= detector.Begin(time);
            while (time > state.LastArrival && NextDue(state) <= time)
            {
                var due = NextDue(state);
                state = detector.AtTime(state, due, changes);
                Collect(changes, due, alerts);
            }

            state = detector.AfterAttack(state, new SeenAttack(time, Arrival: time), changes);
            Collect(changes, time, alerts);
        }

        return alerts;
    }

    private static long NextDue(DetectorState state) =>
        Math.Min(state.ClusterDue, state.SilenceDue);

    private static void Collect(List<AlertChange> changes, long time, List<TimedAlert> alerts)
    {
        foreach (var change in changes)
        {
            alerts.Add(new TimedAlert(change.Kind, change.Episode.IsOpen, time));
        }

        changes.Clear();
    }
}
