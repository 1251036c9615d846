using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Agent;

/// <summary>
/// The agent's one pure step: an entity's state and what happened give its next state and the
/// outputs. The <see cref="PolicyFollower"/> moves the position, and the watches raise the alerts.
/// </summary>
internal sealed class Decider(IPolicy policy, AgentOptions options)
{
    private readonly PolicyFollower _follower = new(
        policy,
        new FollowOptions
        {
            IsRolling = options.Horizon == HorizonMode.Rolling,
            IsSpendReported = options.Spend == SpendMode.Reported,
        }
    );
    private readonly SilenceWatch _silence = new(policy.Attacks, options);
    private readonly DriftWatch _drift = new(policy.Attacks, options);

    public ClusterWatch Clusters { get; } = new(policy.Attacks, options);

    /// <summary>A new entity, first seen at <paramref name="time"/>.</summary>
    public EntityState Begin(string entity, long time)
    {
        var start = options.Start?.UtcTicks ?? time;

        // The checkpoint does not hold the cost, so any account of it would be wrong after a
        // restart.
        var position = _follower.Begin(start) with { Cost = Position.UnknownCost };
        var state = new EntityState { Entity = entity, Position = position };

        var episode = Episode.From(state);
        state.Cluster = episode;
        state.Silence = episode;
        state.Surplus = episode;
        state.Shortfall = episode;
        return state;
    }

    /// <summary>
    /// Appends the outputs to a list that the caller reuses, so that under the paper's model a step
    /// allocates nothing unless an alert changes.
    /// </summary>
    public EntityState Step(EntityState state, EntityEvent entityEvent, List<AgentOutput> outputs)
    {
        Advance(ref state, entityEvent.Time, outputs);

        // A late record has already faded by its age. What was recommended in the meantime stands.
        var age = Utc.YearsBetween(entityEvent.Time, state.Clock);
        if (entityEvent.Cause == Cause.Attack)
        {
            ApplyAttack(ref state, entityEvent.Threat, age, outputs);
        }
        else if (entityEvent.Cause == Cause.Spend)
        {
            ApplySpend(ref state, entityEvent, age);
        }

        AddRecommendation(state, entityEvent.Cause, entityEvent.Time, outputs);
        return state;
    }

    /// <summary>
    /// The first time that something happens to an entity by itself, or <paramref name="by"/> if
    /// that is sooner.
    /// </summary>
    public long NextChange(in EntityState state, long by)
    {
        var nextAlert = Math.Min(Clusters.Due(state), _silence.Due(state, by));
        var nextPlan = _follower.NextPlanTime(state.Position);
        return Math.Min(by, Math.Min(nextAlert, nextPlan));
    }

    /// <summary>
    /// Takes over a state that was built under the process <paramref name="old"/>. The levels stay.
    /// The excitation keeps its weighted count of recent attacks, each now worth the new jump.
    /// </summary>
    /// <exception cref="InvalidDataException">
    /// The policy has another number of controls.
    /// </exception>
    public EntityState Adopt(EntityState state, HawkesProcess old)
    {
        var position = state.Position;
        if (position.Levels.Count != policy.InitialLevels.Count)
        {
            throw new InvalidDataException(
                "The security levels so far belong to other controls than the policy's. "
                    + "Use a policy with the same controls, or start afresh."
            );
        }

        if (ExcitationTransfer.IsNeeded(old, policy.Attacks))
        {
            var excitation = ExcitationTransfer.Apply(position.Excitation, old, policy.Attacks);
            position = position with { Excitation = excitation };

            // Evidence against the old model says nothing about the new one.
            state.Surplus.Score = 0;
            state.Shortfall.Score = 0;
        }

        state.Position = _follower.Resume(position);
        return state;
    }

    public Recommendation Recommend(in EntityState state, Cause cause, long causeTime) =>
        new()
        {
            Position = state.Position,
            Time = Utc.Time(state.Clock),
            Entity = state.Entity,
            Cause = cause,
            BreachProbability = policy.BreachProbability(state.Position),
            InCluster = state.Cluster.Open is not null,
            OutOfRange = !policy.Covers(state.Position),
            CauseTime = Utc.Time(causeTime),
            Ordinal = cause == Cause.Spend ? state.SpendRecords : state.Attacks,
        };

    private void AddRecommendation(
        in EntityState state,
        Cause cause,
        long causeTime,
        List<AgentOutput> outputs
    )
    {
        var recommendation = Recommend(state, cause, causeTime);
        outputs.Add(AgentOutput.Of(recommendation));
    }

    private void ApplyAttack(
        ref EntityState state,
        int threat,
        double age,
        List<AgentOutput> outputs
    )
    {
        if (SilenceWatch.Close(ref state) is { } endOfSilence)
        {
            outputs.AddAlert(endOfSilence);
        }

        Clusters.BeforeAttack(ref state);
        var intensityBefore = state.Intensity;

        state.Position = _follower.AfterAttack(state.Position, threat, age);
        state.Attacks++;
        state.MarkRecorded();

        if (Clusters.AfterAttack(ref state) is { } cluster)
        {
            outputs.AddAlert(cluster);
        }

        // The drift watch reads the gap that this attack ends, so the next one begins after it.
        _drift.AfterAttack(ref state, intensityBefore, outputs);
        state.Silence = Episode.From(state);
    }

    private void ApplySpend(ref EntityState state, EntityEvent spend, double age)
    {
        state.Position = _follower.AfterSpend(state.Position, spend.Control, spend.Amount, age);
        state.SpendRecords++;
        state.MarkRecorded();
    }

    /// <summary>
    /// Moves the clock on, stopping at the exact time of each period end and alert change, so that
    /// ticks do not shift them.
    /// </summary>
    private void Advance(ref EntityState state, long until, List<AgentOutput> outputs)
    {
        while (state.Clock < until)
        {
            var periodEnd = _follower.PeriodEnd(state.Position);
            var clusterEnd = Clusters.Due(state);
            var silenceStart = _silence.Due(state, until);
            var stop = Math.Min(Math.Min(until, periodEnd), Math.Min(clusterEnd, silenceStart));

            _silence.BeforeAdvance(ref state, stop);
            state.Position = _follower.AdvanceTo(state.Position, stop);

            if (stop == clusterEnd)
            {
                var closed = Clusters.Close(ref state);
                outputs.AddAlert(closed);
            }

            if (stop == silenceStart)
            {
                var opened = _silence.Open(ref state);
                outputs.AddAlert(opened);
            }

            if (stop == periodEnd)
            {
                AddRecommendation(state, Cause.Period, stop, outputs);
            }
        }
    }
}
