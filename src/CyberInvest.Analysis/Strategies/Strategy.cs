namespace CyberInvest.Analysis;

/// <summary>The ways to invest that are compared. All but the last are fixed in advance.</summary>
internal enum Strategy
{
    /// <summary>No further investment.</summary>
    None,

    /// <summary>The best constant rate.</summary>
    Constant,

    /// <summary>The best schedule for attacks that come steadily at the baseline rate α.</summary>
    PoissonBaseline,

    /// <summary>
    /// The best schedule for attacks that come steadily at the model's average rate.
    /// </summary>
    PoissonMean,

    /// <summary>The best schedule for the true process that does not look at the attacks.</summary>
    FixedSchedule,

    /// <summary>The policy, which reacts to each attack.</summary>
    Optimal,
}
