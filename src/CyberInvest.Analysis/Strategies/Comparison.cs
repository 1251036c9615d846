using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>
/// Where the policy's gain over no investment comes from. Each part is zero or more.
/// </summary>
/// <param name="Level">From investing the right amount: the best constant rate over none.</param>
/// <param name="Timing">
/// From investing at the right time: the best fixed schedule over the best constant rate.
/// </param>
/// <param name="Reacting">
/// From reacting to clusters: the policy over the best fixed schedule.
/// </param>
internal sealed record GainSplit(double Level, double Timing, ReactionGain Reacting)
{
    public double Total => Level + Timing + Reacting.Value;
}

/// <summary>The net benefit of every strategy from one state, without simulation.</summary>
internal sealed class Comparison
{
    private readonly double _time;

    /// <param name="policy">The solved model.</param>
    /// <param name="start">A state that the policy covers.</param>
    /// <param name="time">Years of the horizon already gone.</param>
    /// <exception cref="InvalidDataException">The policy does not cover the state.</exception>
    public Comparison(Policy policy, StartingState start, double time = 0)
    {
        var (attacks, _, economics) = policy.Model;
        if (!policy.Covers(start.Intensity, start.Level))
        {
            var (low, high, top) = policy.Range;
            throw new InvalidDataException(
                FormattableString.Invariant(
                    $"Intensity {start.Intensity} at level {start.Level} is out of range: this policy covers "
                )
                    + FormattableString.Invariant(
                        $"{low:G6} to {high:G6} attacks a year and levels up to {top:G6}. "
                    )
                    + "Set `initial` and `initial_level` in the model file to this state, and solve it again."
            );
        }

        Policy = policy;
        Start = start;
        _time = time;
        MeanRate =
            attacks.ExpectedAttacks(attacks.Initial, economics.HorizonYears)
            / economics.HorizonYears;
        var outlook = new Outlook(
            policy.Model with
            {
                Economics = economics with { HorizonYears = economics.HorizonYears - time },
            },
            start.Intensity
        );
        Schedule PlannedFor(double rate) =>
            new(
                outlook,
                start.Level,
                BestSchedule.Varying(outlook.Steady(rate), start.Level).Rates
            );
        Schedules =
        [
            Schedule.Constant(outlook, start.Level, 0),
            BestSchedule.Constant(outlook, start.Level),
            PlannedFor(attacks.Baseline),
            PlannedFor(MeanRate),
            BestSchedule.Varying(outlook, start.Level),
        ];
        var none = this[Strategy.None];
        var constant = this[Strategy.Constant];
        var best = this[Strategy.FixedSchedule];
        Gain = new(
            Math.Max(0, constant.NetBenefit - none.NetBenefit),
            best.NetBenefit - constant.NetBenefit,
            ReactionGain.Of(policy, time, best)
        );
    }

    public Policy Policy { get; }

    public StartingState Start { get; }

    /// <summary>
    /// The steady rate that <see cref="Strategy.PoissonMean"/> plans for: the model's own average,
    /// whatever the start.
    /// </summary>
    public double MeanRate { get; }

    /// <summary>Every strategy but the last, in order.</summary>
    public IReadOnlyList<Schedule> Schedules { get; }

    public GainSplit Gain { get; }

    public Schedule this[Strategy strategy] => Schedules[(int)strategy];

    public double NetBenefit(Strategy strategy) =>
        strategy == Strategy.Optimal
            ? this[Strategy.FixedSchedule].NetBenefit + Gain.Reacting.Value
            : this[strategy].NetBenefit;

    public double OpeningRate(Strategy strategy) =>
        strategy == Strategy.Optimal
            ? Policy.Rate(_time, Start.Intensity, Start.Level)
            : this[strategy].Rates[0];

    /// <summary>
    /// The policy's gain as a share of another strategy's net benefit; null where that is not above
    /// zero.
    /// </summary>
    public double? GainOver(Strategy strategy) =>
        NetBenefit(strategy) is > 0 and var other
            ? Math.Max(0, NetBenefit(Strategy.Optimal) - other) / other
            : null;
}
