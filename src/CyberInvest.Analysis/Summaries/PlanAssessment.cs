namespace CyberInvest.Analysis;

/// <summary>Whether, and why, the plan is better than investing nothing.</summary>
internal enum Payoff
{
    /// <summary>No investment is worth making.</summary>
    None,

    /// <summary>
    /// The plan comes out ahead only by the worth of the defences left at the end.
    /// </summary>
    OnlyThroughDefencesLeft,

    /// <summary>The losses avoided within the horizon exceed the full cost.</summary>
    PaysForItself,
}

/// <summary>When in the horizon most of the money is spent.</summary>
internal enum SpendTiming
{
    Even,
    Early,
    Late,
}

/// <summary>What an evaluation comes to, for someone who must decide on a budget.</summary>
internal sealed class PlanAssessment(Evaluation evaluation)
{
    // Even spending is half done at 0.5 of the horizon. Within a tenth of that it counts as even.
    private const double EarlyBefore = 0.4;
    private const double LateAfter = 0.6;

    private readonly StrategyResult _plan = evaluation[Strategy.Optimal];
    private readonly Comparison _comparison = evaluation.Comparison;

    public bool Invests => _plan.Spend.Value > 0 && _comparison.Gain.Total > 0;

    /// <summary>The expected loss with no investment, less that under the plan.</summary>
    public double LossAvoided =>
        Math.Max(0, evaluation[Strategy.None].ExpectedLoss.Value - _plan.ExpectedLoss.Value);

    public Payoff Payoff
    {
        get
        {
            if (!Invests)
            {
                return Payoff.None;
            }

            var coversCost = LossAvoided > _plan.Cost.Value;
            return coversCost ? Payoff.PaysForItself : Payoff.OnlyThroughDefencesLeft;
        }
    }

    public SpendTiming Timing =>
        (YearsToSpendHalf() / _comparison.Policy.Model.Economics.HorizonYears) switch
        {
            < EarlyBefore => SpendTiming.Early,
            > LateAfter => SpendTiming.Late,
            _ => SpendTiming.Even,
        };

    /// <summary>By the best fixed schedule. NaN when nothing is spent.</summary>
    public double YearsToSpendHalf()
    {
        var schedule = _comparison[Strategy.FixedSchedule];
        var times = schedule.Outlook.Times;
        var remaining = schedule.Spend / 2;
        for (var cell = 0; cell < schedule.Rates.Length && remaining > 0; cell++)
        {
            remaining -= schedule.Rates[cell] * (times[cell + 1] - times[cell]);
            if (remaining <= 0)
            {
                return times[cell + 1] + (remaining / schedule.Rates[cell]);
            }
        }

        return double.NaN;
    }
}
