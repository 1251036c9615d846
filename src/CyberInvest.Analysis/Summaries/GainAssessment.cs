namespace CyberInvest.Analysis;

/// <summary>How much of the policy's gain comes from reacting to clusters.</summary>
internal enum ReactionWorth
{
    /// <summary>Too little to tell from nothing.</summary>
    Negligible,

    /// <summary>So little that a fixed schedule does almost as well.</summary>
    Slight,

    /// <summary>Less than half.</summary>
    Minor,

    /// <summary>Half or more.</summary>
    Major,
}

/// <summary>Which gains and costs are large enough to speak of.</summary>
internal static class GainAssessment
{
    // Far below the solver's own error in the value.
    private const double NegligibleReactionShare = 1e-5;

    // No model's inputs are known to within one percent.
    private const double SlightReactionShare = 0.01;
    private const double MajorReactionShare = 0.5;

    // A smaller cost cannot be told from the error of finding the two schedules.
    private const double MeasurableCapShare = 1e-6;

    /// <summary>The total gain must not be zero.</summary>
    public static ReactionWorth OfReacting(GainSplit gain) =>
        (gain.Reacting.Value / gain.Total) switch
        {
            < NegligibleReactionShare => ReactionWorth.Negligible,
            < SlightReactionShare => ReactionWorth.Slight,
            < MajorReactionShare => ReactionWorth.Minor,
            _ => ReactionWorth.Major,
        };

    public static bool IsMeasurable(CapCost cap) =>
        cap.Cost > MeasurableCapShare * cap.UncappedBenefit;
}
