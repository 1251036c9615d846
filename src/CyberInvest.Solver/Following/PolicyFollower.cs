using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>
/// Moves a position through time and records under a policy. The agent, the backtest and the
/// simulations all do so here. It keeps no state, and is safe across threads.
/// </summary>
internal sealed class PolicyFollower(IPolicy policy, FollowOptions options)
{
    private readonly HawkesProcess _attacks = policy.Attacks;
    private readonly double _horizonYears = policy.HorizonYears;
    private readonly Horizon _horizon = new(policy.HorizonYears, options.IsRolling);

    /// <summary>The policy's initial position, at a time in UTC ticks.</summary>
    public Position Begin(long start)
    {
        var position = new Position
        {
            Start = start,
            Time = start,
            Excitation = _attacks.InitialExcitation,
            Levels = policy.InitialLevels,
            Spends = SmallVector.Zeros(policy.InitialLevels.Count),
        };
        return React(position);
    }

    /// <summary>When the current planning period ends, or <see cref="Utc.Never"/>.</summary>
    public long PeriodEnd(in Position position) => _horizon.PeriodEnd(position);

    /// <summary>
    /// When the policy must next plan if no record comes, or <see cref="Utc.Never"/>.
    /// </summary>
    public long NextPlanTime(in Position position) =>
        Math.Min(PeriodEnd(position), PlanEnd(position));

    /// <summary>
    /// The position at a later time, with no attack in between. The policy plans on the way
    /// whenever it must.
    /// </summary>
    public Position AdvanceTo(Position position, long time)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(time, position.Time);
        do
        {
            var planTime = NextPlanTime(position);
            var stop = Math.Min(time, planTime);
            position = Flow(position, stop, Utc.YearsBetween(position.Time, stop));
            position = WithExactClock(position);
            position = stop == planTime ? React(position) : WithRates(position);
        } while (position.Time < time);

        return position;
    }

    /// <summary>
    /// Like <see cref="AdvanceTo"/>, for a simulation, whose waits are not whole ticks. To save a
    /// look-up it may leave the old rates, so an attack or <see cref="React"/> must come next.
    /// </summary>
    public Position Wait(in Position position, double years)
    {
        var until = position.Time + Years.ToSpan(years).Ticks;
        var staysInPeriod = years <= _horizonYears - position.YearsIntoPeriod;
        if (staysInPeriod && until <= PlanEnd(position))
        {
            return Flow(position, until, years);
        }

        return AdvanceTo(WithRates(WithExactClock(position)), until);
    }

    /// <summary>
    /// The position just after an attack, which came <paramref name="age"/> years ago.
    /// </summary>
    public Position AfterAttack(in Position position, int threat, double age = 0) =>
        React(position with { Excitation = _attacks.Raised(position.Excitation, threat, age) });

    /// <summary>
    /// The position just after a reported spend, which was made <paramref name="age"/> years ago
    /// and has worn out since.
    /// </summary>
    public Position AfterSpend(in Position position, int control, double amount, double age)
    {
        var amounts = new SmallVector.Builder(position.Levels.Count);
        amounts[control] = amount;
        var spent = amounts.Build();

        var raised = position with
        {
            Levels = position.Levels + policy.Depreciated(spent, age),
            Spends = position.Spends + spent,
        };
        return React(raised);
    }

    /// <summary>
    /// Lets the policy plan and set its rates. Call it only at moments that the records decide.
    /// </summary>
    public Position React(Position position)
    {
        var plan = policy.Plan(position, _horizon);
        if (plan is not null && policy.NextPlanTime(plan) <= position.Time)
        {
            throw new InvalidOperationException("The policy made a plan that has already run out.");
        }

        position = position with { Plan = plan };
        return WithRates(position);
    }

    /// <summary>
    /// Takes over a position from a checkpoint or from another policy. A plan of this policy's
    /// stays in force, or a restart would change the rates.
    /// </summary>
    public Position Resume(Position position)
    {
        position = WithExactClock(position);
        if (position.Plan is { } plan && policy.CanFollow(plan))
        {
            return WithRates(position);
        }

        return React(position with { Plan = null });
    }

    private Position WithRates(in Position position) =>
        position with
        {
            Rates = policy.Rates(position),
        };

    /// <summary>Sets the policy's clock from the ticks, so that rounding never adds up.</summary>
    private Position WithExactClock(in Position position) =>
        position with
        {
            YearsIntoPeriod = _horizon.YearsIntoPeriod(position),
        };

    private long PlanEnd(in Position position) =>
        position.Plan is { } plan ? policy.NextPlanTime(plan) : Utc.Never;

    /// <summary>
    /// Moves through a stretch in which nothing happens. The rates stay as they were.
    /// </summary>
    private Position Flow(in Position position, long until, double years)
    {
        var excitation = position.Excitation;
        if (!options.IsSteady)
        {
            excitation = _attacks.Faded(excitation, years);
        }

        return Invest(position, years) with
        {
            Time = until,
            YearsIntoPeriod = _horizon.Later(position.YearsIntoPeriod, years),
            Excitation = excitation,
        };
    }

    private Position Invest(in Position position, double years)
    {
        if (options.IsSpendReported)
        {
            return position with { Levels = policy.Depreciated(position.Levels, years) };
        }

        var stretch = new Stretch(years, _horizon, options.Tolerance, options.IsSteady);
        return policy.Follow(position, stretch);
    }
}
