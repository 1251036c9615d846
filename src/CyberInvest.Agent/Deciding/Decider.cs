using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Agent;

/// <summary>
/// What happened to an entity, and when, in UTC ticks. Only a spend has an amount.
/// </summary>
internal readonly record struct Happening(Cause Cause, long Time, double Amount = 0);

/// <summary>
/// The agent's one pure step: an entity's state and what happened give its next state and the
/// outputs.
/// </summary>
internal sealed class Decider(Policy policy, AgentOptions options)
{
    /// <summary>The error allowed in H, as a share of the money moved.</summary>
    private const double Tolerance = 1e-6;

    private readonly AttackProcess _attacks = policy.Model.Attacks;
    private readonly Economics _economics = policy.Model.Economics;
    private readonly PolicyPath _path = new(
        policy,
        Tolerance,
        options.Horizon == HorizonMode.Rolling
    );
    private readonly long _period = Years.ToSpan(policy.Model.Economics.HorizonYears).Ticks;
    private readonly SilenceWatch _silence = new(policy.Model.Attacks, options);
    private readonly DriftWatch _drift = new(policy.Model.Attacks, options);

    public Policy Policy => policy;

    public ClusterWatch Clusters { get; } = new(policy.Model.Attacks, options);

    /// <summary>A new entity, first seen at <paramref name="time"/>.</summary>
    public EntityState Begin(string entity, long time)
    {
        var start = options.Start?.UtcTicks ?? time;
        var state = new EntityState
        {
            Entity = entity,
            Start = start,
            Clock = start,
        };
        state.Intensity = _attacks.Initial;
        state.Level = _economics.InitialLevel;
        state.Rate = RateOf(state);
        state.Cluster = state.Silence = state.Surplus = state.Shortfall = Episode.From(state);
        return state;
    }

    /// <summary>
    /// Appends the outputs to a list that the caller reuses, so that a step allocates nothing
    /// unless an alert changes.
    /// </summary>
    public EntityState Step(EntityState state, Happening happening, List<AgentOutput> outputs)
    {
        Advance(ref state, happening.Time, outputs);

        // A late record has already faded by its age. What was recommended in the meantime stands.
        var age = Utc.YearsBetween(happening.Time, state.Clock);
        if (happening.Cause == Cause.Attack)
        {
            Attack(ref state, age, outputs);
        }
        else if (happening.Cause == Cause.Spend)
        {
            state.Level += _economics.LevelAfter(happening.Amount, 0, age);
            (state.Spend, state.SpendRecords) = (
                state.Spend + happening.Amount,
                state.SpendRecords + 1
            );
            state.Rate = RateOf(state);
        }

        state.Recorded =
            happening.Cause == Cause.Tick
                ? state.Recorded
                : new(state.Intensity, state.Level, state.Spend);
        outputs.Add(new(Recommend(state, happening.Cause, happening.Time), null));
        return state;
    }

    /// <summary>
    /// The first time that something happens to an entity by itself, or <paramref name="by"/> if
    /// that is sooner.
    /// </summary>
    public long NextChange(in EntityState state, long by) =>
        Math.Min(
            Math.Min(by, PeriodEnd(state)),
            Math.Min(Clusters.Due(state), _silence.Due(state, by))
        );

    /// <summary>
    /// Takes over a state from another model. H stays; λ keeps its weighted count of recent
    /// attacks, each now worth the new β.
    /// </summary>
    public EntityState Adopt(EntityState state, AttackProcess old)
    {
        if (old with { Initial = _attacks.Initial } != _attacks)
        {
            var recentAttacks =
                old.Jump > 0 ? Math.Max(0, state.Intensity - old.Baseline) / old.Jump : 0;
            state.Intensity = _attacks.Baseline + (recentAttacks * _attacks.Jump);
            state.Surplus.Score = state.Shortfall.Score = 0;
        }

        state.Rate = RateOf(state);
        return state;
    }

    public Recommendation Recommend(in EntityState state, Cause cause, long causeTime) =>
        new()
        {
            Time = Utc.Time(state.Clock),
            Entity = state.Entity,
            Cause = cause,
            Intensity = state.Intensity,
            Level = state.Level,
            Rate = state.Rate,
            Spend = state.Spend,
            BreachProbability = policy.Model.Breach.Probability(state.Level),
            InCluster = state.Cluster.Open is not null,
            OutOfRange = !policy.Covers(state.Intensity, state.Level),
            CauseTime = Utc.Time(causeTime),
            Ordinal = cause == Cause.Spend ? state.SpendRecords : state.Attacks,
        };

    private void Attack(ref EntityState state, double age, List<AgentOutput> outputs)
    {
        Emit(SilenceWatch.Close(ref state), outputs);
        Clusters.BeforeAttack(ref state);
        var before = state.Intensity;
        state.Intensity +=
            age == 0 ? _attacks.Jump : _attacks.Jump * Math.Exp(-_attacks.Decay * age);
        state.Attacks++;
        state.Rate = RateOf(state);
        Emit(Clusters.AfterAttack(ref state), outputs);
        _drift.AfterAttack(ref state, before, outputs);
        state.Silence = Episode.From(state);
    }

    /// <summary>
    /// Moves the clock on, stopping at the exact time of each period end and alert change, so that
    /// ticks do not shift them.
    /// </summary>
    private void Advance(ref EntityState state, long until, List<AgentOutput> outputs)
    {
        while (state.Clock < until)
        {
            var periodEnd = PeriodEnd(state);
            var clusterEnd = Clusters.Due(state);
            var silenceStart = _silence.Due(state, until);
            var stop = Math.Min(Math.Min(until, periodEnd), Math.Min(clusterEnd, silenceStart));
            Flow(ref state, stop);
            state.Rate = RateOf(state);
            Emit(stop == clusterEnd ? Clusters.Close(ref state) : null, outputs);
            Emit(stop == silenceStart ? _silence.Open(ref state) : null, outputs);
            if (stop == periodEnd)
            {
                outputs.Add(new(Recommend(state, Cause.Period, stop), null));
            }
        }
    }

    private void Flow(ref EntityState state, long until)
    {
        var years = Utc.YearsBetween(state.Clock, until);
        (state.Level, state.Spend, _) =
            options.Spend == SpendMode.Assumed
                ? _path.Follow(
                    new(state.Level, state.Spend),
                    TimeInPeriod(state),
                    state.Intensity,
                    state.Rate,
                    years
                )
                : new Holding(_economics.LevelAfter(state.Level, 0, years), state.Spend);
        state.Silence.Score += _attacks.Compensator(state.Intensity, years);
        state.Intensity = _attacks.Decayed(state.Intensity, years);
        state.Clock = until;
    }

    private double RateOf(in EntityState state) =>
        _path.Rate(TimeInPeriod(state), state.Intensity, state.Level);

    private double TimeInPeriod(in EntityState state) =>
        (state.Clock - state.Start) % _period / Years.Ticks;

    private long PeriodEnd(in EntityState state) =>
        options.Horizon == HorizonMode.Fixed
            ? state.Clock + _period - ((state.Clock - state.Start) % _period)
            : Utc.Never;

    private static void Emit(Alert? alert, List<AgentOutput> outputs)
    {
        if (alert is not null)
        {
            outputs.Add(new(null, alert));
        }
    }
}
