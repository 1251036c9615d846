namespace CyberInvest.Model;

/// <summary>What to expect between two times.</summary>
/// <param name="Attacks">The attacks of each threat, followers included.</param>
/// <param name="Excitation">The excitation at the end.</param>
internal readonly record struct ExpectedStretch(SmallVector Attacks, SmallVector Excitation);

/// <summary>
/// Exact mean forecasts between calendar times, with each threat's weekly rhythm. It chains one
/// <see cref="AttackForecaster"/> for each stretch in which no factor changes.
/// </summary>
/// <remarks>It keeps those for later forecasts, so it is for one thread.</remarks>
internal sealed class CalendarForecaster(HawkesProcess process)
{
    // A week of hours, each cut in a few ways. Origins at odd times would otherwise add for ever.
    private const int MaxKept = 4 * WeeklyRhythm.HoursInWeek;

    private readonly Dictionary<Step, AttackForecaster> _kept = [];

    /// <summary>From the excitation at one time to a later time, both in UTC ticks.</summary>
    public ExpectedStretch Between(SmallVector excitation, long from, long to)
    {
        var attacks = SmallVector.Zeros(process.Threats.Length);
        while (from < to)
        {
            var stop = Math.Min(to, NextChange(from));
            var forecaster = ForecasterFor(new Step(process.FactorsAt(from), stop - from));
            attacks += forecaster.ExpectedAttacks(excitation);
            excitation = forecaster.ExpectedExcitation(excitation);
            from = stop;
        }

        return new ExpectedStretch(attacks, excitation);
    }

    private long NextChange(long time) =>
        process.Threats.Min(threat => threat.Rhythm?.NextChange(time) ?? Utc.Never);

    private AttackForecaster ForecasterFor(Step step)
    {
        if (_kept.TryGetValue(step, out var forecaster))
        {
            return forecaster;
        }

        if (_kept.Count == MaxKept)
        {
            _kept.Clear();
        }

        forecaster = new AttackForecaster(process, step.Ticks / Years.Ticks, step.Factors);
        _kept.Add(step, forecaster);
        return forecaster;
    }

    private readonly record struct Step(SmallVector Factors, long Ticks);
}
