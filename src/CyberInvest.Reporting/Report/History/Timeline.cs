using CyberInvest.Agent;
using CyberInvest.Solver;

namespace CyberInvest.Reporting;

/// <summary>
/// The agent's figures for one entity through a history, between its records as well as at them.
/// </summary>
internal sealed class Timeline
{
    private readonly List<AgentOutput> _outputs = [];
    private readonly List<Alert> _clusters = [];
    private readonly Decider _decider;
    private EntityState _state;

    /// <param name="policy">The policy to follow.</param>
    /// <param name="options">How to follow it.</param>
    /// <param name="records">The entity's attacks and spends, in time order.</param>
    /// <param name="start">When its first horizon starts, in UTC ticks.</param>
    /// <param name="end">When the history ends.</param>
    public Timeline(
        Policy policy,
        AgentOptions options,
        IEnumerable<Happening> records,
        long start,
        long end
    )
    {
        Start = start;
        End = end;
        _decider = new(policy, options);
        Count = new(start, end);
        Intensity = new(start, end);
        Rate = new(start, end);
        Level = new(start, end);
        _state = _decider.Begin("", start);

        var ticks = new Queue<long>(
            Enumerable
                .Range(0, Trace.Parts)
                .Select(i => start + (long)((double)(end - start) * i / Trace.Parts))
        );
        foreach (var record in records.Append(new(Cause.Tick, end)))
        {
            while (ticks.TryPeek(out var tick) && tick < record.Time)
            {
                Step(new(Cause.Tick, ticks.Dequeue()));
            }

            // The moment before a record too, so that its jump is drawn upright.
            Step(new(Cause.Tick, record.Time));
            Step(record);
        }

        if (_state.Cluster.Open is not null)
        {
            EndsInCluster = true;
            _clusters.Add(_decider.Clusters.Close(ref _state));
        }
    }

    public long Start { get; }

    public long End { get; }

    /// <summary>N, the attacks so far.</summary>
    public Trace Count { get; }

    public Trace Intensity { get; }

    public Trace Rate { get; }

    public Trace Level { get; }

    public double Spend => _state.Spend;

    /// <summary>
    /// The intensity that opens a cluster alert; null when the model has no clusters.
    /// </summary>
    public double? Threshold => _decider.Clusters.Threshold;

    /// <summary>
    /// Each cluster's closing alert, in time order. One still open is closed at the end.
    /// </summary>
    public IReadOnlyList<Alert> Clusters => _clusters;

    public bool EndsInCluster { get; }

    public IEnumerable<Alert> Sharpest(int count) =>
        _clusters.OrderByDescending(cluster => cluster.PeakIntensity).Take(count);

    /// <summary>
    /// The stretches to shade for the sharpest clusters. One too brief to see is widened.
    /// </summary>
    public IEnumerable<(long From, long To)> Bands(int count) =>
        from cluster in Sharpest(count)
        let visible = cluster.Since.UtcTicks + ((End - Start) / Trace.Parts)
        select (cluster.Since.UtcTicks, Math.Min(End, Math.Max(cluster.Time.UtcTicks, visible)));

    private void Step(Happening happening)
    {
        var before = _state.Attacks;
        _state = _decider.Step(_state, happening, _outputs);
        foreach (var output in _outputs)
        {
            if (output.Alert is { Kind: AlertKind.Cluster, State: AlertState.Closed } cluster)
            {
                _clusters.Add(cluster);
            }

            if (output.Recommendation is { } now)
            {
                var time = now.Time.UtcTicks;
                Count.Add(time, now.Cause == Cause.Period ? before : _state.Attacks);
                Intensity.Add(time, now.Intensity);
                Rate.Add(time, now.Rate);
                Level.Add(time, now.Level);
            }
        }

        _outputs.Clear();
    }
}
