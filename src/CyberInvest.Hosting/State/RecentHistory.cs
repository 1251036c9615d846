using System.Runtime.InteropServices;
using CyberInvest.Agent;
using CyberInvest.Model;

namespace CyberInvest.Hosting;

internal readonly record struct PastPoint(
    DateTimeOffset Time,
    double Intensity,
    double Level,
    double Rate
)
{
    public static PastPoint Of(in Recommendation advice) =>
        new(advice.Time, advice.Intensity, advice.Level, advice.Rate);
}

/// <summary>
/// What the live page shows of the past, in bounded memory. The agent's thread adds, and requests
/// read.
/// </summary>
internal sealed class RecentHistory(AttackProcess attacks)
{
    public const int MaxAlerts = 100;
    public const int MaxEntities = 500;
    public const int MaxSteps = 499;

    // The steps span fifty lifetimes of an attack's effect, which is several clusters, and from an
    // hour to a year.
    private readonly long _stepTicks =
        Years.ToSpan(Math.Clamp(50 / attacks.Decay, 1 / (Years.Days * 24), 1)).Ticks / MaxSteps;
    private readonly Lock _lock = new();
    private readonly Queue<Alert> _alerts = new();
    private readonly Dictionary<string, Trail> _trails = [];
    private long _requests;

    public void Add(AgentOutput output)
    {
        lock (_lock)
        {
            if (output.Alert is { } alert)
            {
                _alerts.Enqueue(alert);
                _ = _alerts.Count > MaxAlerts && _alerts.TryDequeue(out _);
            }
            else if (
                _trails.TryGetValue(output.Entity, out var trail)
                || (_trails.Count < MaxEntities && _trails.TryAdd(output.Entity, trail = new()))
            )
            {
                trail.Add(PastPoint.Of(output.Recommendation.GetValueOrDefault()), _stepTicks);
            }
        }
    }

    /// <summary>Openings and closings, the last first.</summary>
    public List<Alert> Alerts()
    {
        lock (_lock)
        {
            return [.. _alerts.Reverse()];
        }
    }

    /// <summary>
    /// An entity's history up to its latest figures. One that was not followed is from now on, in
    /// place of the least asked for.
    /// </summary>
    public List<PastPoint> Until(Recommendation latest)
    {
        lock (_lock)
        {
            if (!_trails.ContainsKey(latest.Entity) && _trails.Count >= MaxEntities)
            {
                _trails.Remove(_trails.MinBy(pair => pair.Value.LastRequest).Key);
            }

            var trail = CollectionsMarshal.GetValueRefOrAddDefault(
                _trails,
                latest.Entity,
                out _
            ) ??= new();
            trail.LastRequest = ++_requests;
            if (!trail.Points.Any())
            {
                trail.Add(PastPoint.Of(latest), _stepTicks);
            }

            return
            [
                .. trail
                    .Points.Where(point => point.Time <= latest.Time)
                    .Append(PastPoint.Of(latest))
                    .Distinct(),
            ];
        }
    }

    /// <summary>
    /// Each step keeps its peak, so that no cluster is thinned away, and its last point, from which
    /// λ decays.
    /// </summary>
    private sealed class Trail
    {
        private readonly Queue<(PastPoint Peak, PastPoint Last)> _past = new();
        private (PastPoint Peak, PastPoint Last)? _current;

        public long LastRequest { get; set; }

        public IEnumerable<PastPoint> Points =>
            _current is { } now
                ? _past.Append(now).SelectMany(step => new[] { step.Peak, step.Last })
                : [];

        public void Add(PastPoint point, long stepTicks)
        {
            // Time goes back when a partition returns with an earlier checkpoint, and those points
            // are here already.
            if (_current is not { } step || point.Time < step.Last.Time)
            {
                _current ??= (point, point);
                return;
            }

            var sameStep = point.Time.UtcTicks / stepTicks == step.Last.Time.UtcTicks / stepTicks;
            _current = (
                sameStep && step.Peak.Intensity >= point.Intensity ? step.Peak : point,
                point
            );
            if (!sameStep)
            {
                _past.Enqueue(step);
                while (
                    _past.TryPeek(out var oldest)
                    && (point.Time.UtcTicks / stepTicks) - (oldest.Last.Time.UtcTicks / stepTicks)
                        >= MaxSteps
                )
                {
                    _past.Dequeue();
                }
            }
        }
    }
}
