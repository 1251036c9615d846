using System.Runtime.InteropServices;
using CyberInvest.Events;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Agent;

/// <summary>
/// The states of a set of entities: routes each input to its entity's step. One entity's records
/// never move another's clock, so it makes no difference how entities are shared among fleets. Not
/// safe across threads.
/// </summary>
internal sealed class Fleet
{
    // With many entities, ticks are spread out to twenty a second, so that idle ones cost next to
    // nothing.
    private const long TickTicksPerEntity = TimeSpan.TicksPerSecond / 20;

    private readonly AttackCounter _counter;
    private readonly Dictionary<string, int> _indexOf = new(StringComparer.Ordinal);
    private readonly List<EntityState> _states = [];

    // No entity needs a tick before its time here. It stands apart from the states so that a tick
    // scans little memory.
    private readonly List<long> _quietUntil = [];
    private readonly List<AgentOutput> _outputs = [];
    private EntityState? _emptyFeed;
    private FleetTally _tally;

    /// <exception cref="InvalidDataException">
    /// The snapshot's money is in another unit than the policy's.
    /// </exception>
    public Fleet(Policy policy, AgentOptions options, FleetSnapshot? restored = null)
    {
        Options = options.Validated();
        Policy = policy;
        Decider = new(policy, options);
        _counter = new(options.Group ?? policy.Model.Counting.Group, restored?.Counter);
        if (restored is not null)
        {
            _emptyFeed = restored.EmptyFeed;
            _tally = restored.Tally;
            Array.ForEach(restored.Entities, state => Add(state));
            HandOver(policy, Decider, restored.Attacks, restored.Unit);
        }
    }

    /// <summary>
    /// Told of each readable record that the agent itself ignores or rejects, with the reason.
    /// </summary>
    public event Action<Reading>? SetAside;

    public AgentOptions Options { get; }

    public Decider Decider { get; private set; }

    public Policy Policy { get; private set; }

    public RecordCounts Counts => _counter.Counts;

    public AttackCounter Counter => _counter;

    public FleetTally Tally => _tally;

    public IReadOnlyList<EntityState> Entities => _states;

    public IEnumerable<Alert> OpenAlerts =>
        (_emptyFeed is { } standIn ? [standIn] : _states)
            .SelectMany(state =>
                new[]
                {
                    state.Cluster.Open,
                    state.Silence.Open,
                    state.Surplus.Open,
                    state.Shortfall.Open,
                }
            )
            .OfType<Alert>();

    /// <summary>An entity's latest figures, or null if it has had no record.</summary>
    public Recommendation? Latest(string entity) =>
        _indexOf.TryGetValue(entity, out var index)
            ? Decider.Recommend(_states[index], Cause.Tick, _states[index].Clock)
            : null;

    public AgentSummary Summary() => AgentSummary.Of([this]);

    public FleetSnapshot Snapshot() =>
        new(
            Policy.Model.Attacks,
            Policy.Model.Economics.Unit,
            [.. _states],
            _emptyFeed,
            _tally,
            _counter.Snapshot()
        );

    /// <exception cref="InvalidDataException">
    /// The policy has another money unit; the old one stays in force.
    /// </exception>
    public void UsePolicy(Policy policy) =>
        HandOver(policy, new(policy, Options), Policy.Model.Attacks, Policy.Model.Economics.Unit);

    public void Apply(in AgentInput input, IObserver<AgentOutput> observer)
    {
        switch (input.Kind)
        {
            case InputKind.Record:
                Record(input.Reading, observer);
                break;
            case InputKind.Tick when _states.Count == 0:
                TickEmptyFeed(input.Time.UtcTicks, observer);
                break;
            case InputKind.Tick:
                Tick(input.Time.UtcTicks, observer);
                break;
            case InputKind.End:
                CloseSpentClusters(observer);
                break;
        }
    }

    private void Record(Reading reading, IObserver<AgentOutput> observer)
    {
        var known = _indexOf.TryGetValue(reading.Attack.Entity ?? "", out var index);
        var screened = Screen(reading, known);
        if (screened.Kind != reading.Kind)
        {
            SetAside?.Invoke(screened);
        }

        var count = _counter.Admit(screened);
        var happening = new Happening(
            reading.Kind == ReadingKind.Spend ? Cause.Spend : Cause.Attack,
            reading.Attack.Time.UtcTicks,
            reading.Amount
        );
        if (count > 0 && !known)
        {
            index = Add(
                Decider.Begin(reading.Attack.Entity ?? Attack.DefaultEntity, happening.Time)
            );
            RetireEmptyFeed(observer);
        }

        for (; count > 0; count--)
        {
            ref var state = ref CollectionsMarshal.AsSpan(_states)[index];
            var wasOpen = state.Cluster.Open;
            state = Decider.Step(state, happening, _outputs);
            _quietUntil[index] = 0;
            if (happening.Cause == Cause.Attack)
            {
                _tally.Late += happening.Time < state.Clock ? 1 : 0;
                _tally.Alerts +=
                    state.Cluster.Open is { } open && !ReferenceEquals(open, wasOpen) ? 1 : 0;
                _tally.OutOfRange += Policy.Covers(state.Intensity, state.Level) ? 0 : 1;
            }

            Publish(observer);
        }
    }

    private Reading Screen(in Reading reading, bool known) =>
        reading.Kind switch
        {
            ReadingKind.Ignored or ReadingKind.Rejected => reading,
            _ when reading.Attack.Time < Options.Start => reading with
            {
                Kind = ReadingKind.Ignored,
                Reason = "it is dated before --start",
            },
            ReadingKind.Spend when Options.Spend == SpendMode.Assumed => reading with
            {
                Kind = ReadingKind.Ignored,
                Reason = "spend records count only with --spend reported",
            },
            _ when !known && _states.Count >= Limits.Entities => reading with
            {
                Kind = ReadingKind.Rejected,
                Reason = "there are over a million entities; check --entity-field",
            },
            _ => reading,
        };

    private void Tick(long now, IObserver<AgentOutput> observer)
    {
        var interval = Math.Max(Options.Tick.Ticks, (_states.Count - 1) * TickTicksPerEntity);
        for (var index = 0; index < _states.Count; index++)
        {
            if (_quietUntil[index] > now)
            {
                continue;
            }

            ref var state = ref CollectionsMarshal.AsSpan(_states)[index];
            if (now > state.Clock && Decider.NextChange(state, state.Clock + interval) <= now)
            {
                state = Decider.Step(state, new(Cause.Tick, now), _outputs);
            }

            _quietUntil[index] = Decider.NextChange(state, state.Clock + interval);
            Publish(observer);
        }
    }

    private void TickEmptyFeed(long now, IObserver<AgentOutput> observer)
    {
        var state = _emptyFeed ?? Decider.Begin(Attack.DefaultEntity, now);
        if (
            now > state.Clock
            && Decider.NextChange(state, state.Clock + Options.Tick.Ticks) <= now
            && Options.WatchEmptyFeed
        )
        {
            state = Decider.Step(state, new(Cause.Tick, now), _outputs);

            // Without --start the horizon waits for the first attack, so there is nothing to
            // recommend yet.
            _outputs.RemoveAll(output => output.Alert is null && Options.Start is null);
        }

        _emptyFeed = state;
        Publish(observer);
    }

    private void RetireEmptyFeed(IObserver<AgentOutput> observer)
    {
        if (_emptyFeed is { } standIn && SilenceWatch.Close(ref standIn) is { } closed)
        {
            observer.OnNext(AgentOutput.Of(closed));
        }

        _emptyFeed = null;
    }

    private void CloseSpentClusters(IObserver<AgentOutput> observer)
    {
        var end = _states.Count == 0 ? 0 : _states.Max(state => state.Clock);
        foreach (var state in _states.Where(state => Decider.Clusters.Due(state) < end))
        {
            Decider.Step(state, new(Cause.Tick, end), _outputs);
            _outputs.RemoveAll(output => output.Alert is not { Kind: AlertKind.Cluster });
            Publish(observer);
        }
    }

    private void HandOver(Policy policy, Decider next, AttackProcess old, string unit)
    {
        if (policy.Model.Economics.Unit is var nextUnit && nextUnit != unit)
        {
            throw new InvalidDataException(
                $"The policy counts money in {nextUnit}, but the security levels so far are in {unit}. "
                    + $"Use a policy in {unit}, or start afresh."
            );
        }

        Policy = policy;
        Decider = next;
        var attacks = HawkesProcess.Of(old);
        _emptyFeed = _emptyFeed is { } standIn ? next.Adopt(standIn, attacks) : null;
        for (var index = 0; index < _states.Count; index++)
        {
            (_states[index], _quietUntil[index]) = (next.Adopt(_states[index], attacks), 0);
        }
    }

    private int Add(in EntityState state)
    {
        _indexOf.Add(state.Entity, _states.Count);
        _states.Add(state);
        _quietUntil.Add(0);
        return _states.Count - 1;
    }

    private void Publish(IObserver<AgentOutput> observer)
    {
        foreach (ref readonly var output in CollectionsMarshal.AsSpan(_outputs))
        {
            observer.OnNext(output);
        }

        _outputs.Clear();
    }
}
