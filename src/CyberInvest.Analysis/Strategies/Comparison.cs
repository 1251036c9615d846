using System.Globalization;
using CyberInvest.Model;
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
    /// <param name="policy">The solved model.</param>
    /// <param name="start">A state that the policy covers.</param>
    /// <param name="time">Years of the horizon already gone.</param>
    /// <exception cref="InvalidDataException">The policy does not cover the state.</exception>
    public Comparison(Policy policy, Position start, double time = 0)
    {
        if (!policy.Covers(start.Intensity, start.Level))
        {
            throw OutOfRange(start, policy.Range);
        }

        Policy = policy;
        Start = start;
        Time = time;

        var model = policy.Model;
        var attacks = model.Attacks;
        var horizon = model.Economics.HorizonYears;
        MeanRate = attacks.ExpectedAttacks(attacks.Initial, horizon) / horizon;
        ExpectedAttacks = attacks.ExpectedAttacks(start.Intensity, horizon - time);

        var shortened = model.Economics with { HorizonYears = horizon - time };
        var outlook = new Outlook(model with { Economics = shortened }, start.Intensity);
        var none = Schedule.Constant(outlook, start.Level, rate: 0);
        var constant = BestSchedule.Constant(outlook, start.Level);
        var forBaseline = PlannedForSteadyRate(outlook, attacks.Baseline);
        var forMean = PlannedForSteadyRate(outlook, MeanRate);
        var best = BestSchedule.Varying(outlook, start.Level);
        Schedules = [none, constant, forBaseline, forMean, best];

        Gain = new GainSplit(
            Level: Math.Max(0, constant.NetBenefit - none.NetBenefit),
            Timing: best.NetBenefit - constant.NetBenefit,
            Reacting: ReactionGain.Of(policy, time, best)
        );
    }

    public Policy Policy { get; }

    /// <summary>λ and H when the comparison begins.</summary>
    public Position Start { get; }

    /// <summary>Years of the horizon already gone by then.</summary>
    public double Time { get; }

    /// <summary>The attacks expected from then to the horizon.</summary>
    public double ExpectedAttacks { get; }

    /// <summary>
    /// The steady rate that <see cref="Strategy.PoissonMean"/> plans for: the model's own average,
    /// whatever the start.
    /// </summary>
    public double MeanRate { get; }

    /// <summary>Every strategy but the last, in order.</summary>
    public IReadOnlyList<Schedule> Schedules { get; }

    public GainSplit Gain { get; }

    public Schedule this[Strategy strategy] => Schedules[(int)strategy];

    public double NetBenefit(Strategy strategy)
    {
        if (strategy == Strategy.Optimal)
        {
            return this[Strategy.FixedSchedule].NetBenefit + Gain.Reacting.Value;
        }

        return this[strategy].NetBenefit;
    }

    public double OpeningRate(Strategy strategy)
    {
        if (strategy == Strategy.Optimal)
        {
            return Policy.Rate(Time, Start.Intensity, Start.Level);
        }

        return this[strategy].Rates[0];
    }

    /// <summary>
    /// The policy's gain as a share of another strategy's net benefit; null where that is not above
    /// zero.
    /// </summary>
    public double? GainOver(Strategy strategy)
    {
        var other = NetBenefit(strategy);
        if (other > 0)
        {
            return Math.Max(0, NetBenefit(Strategy.Optimal) - other) / other;
        }

        return null;
    }

    private static InvalidDataException OutOfRange(Position start, PolicyRange range)
    {
        var message = string.Create(
            CultureInfo.InvariantCulture,
            $"Intensity {start.Intensity} at level {start.Level} is out of range: "
                + $"this policy covers {range.MinIntensity:G6} to {range.MaxIntensity:G6} "
                + $"attacks a year and levels up to {range.MaxLevel:G6}. Set `initial` and "
                + $"`initial_level` in the model file to this state, and solve it again."
        );
        return new InvalidDataException(message);
    }

    /// <summary>The best rates for steady attacks, valued under the true process.</summary>
    private Schedule PlannedForSteadyRate(Outlook outlook, double attackRate)
    {
        var planned = BestSchedule.Varying(outlook.Steady(attackRate), Start.Level);
        return new Schedule(outlook, Start.Level, planned.Rates);
    }
}
