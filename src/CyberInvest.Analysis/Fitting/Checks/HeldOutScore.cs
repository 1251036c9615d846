using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>How a fit to the first four fifths of the attacks predicts the rest.</summary>
/// <param name="Attacks">The attacks held out.</param>
/// <param name="Gain">
/// Their log-likelihood, less that under the steady rate of the first part. Above zero, clustering
/// helped.
/// </param>
internal sealed record HeldOutScore(int Attacks, double Gain)
{
    // Leaves five attacks to hold out.
    private const int FewestAttacks = 25;

    // Odds of about three to one, and of over a thousand to one.
    private const double NoticeableGain = 1;
    private const double DecisiveGain = 7;

    public bool IsBetterThanSteady => Gain > NoticeableGain;

    public bool IsWorseThanSteady => Gain < -NoticeableGain;

    /// <summary>Whether it is worse than a steady rate beyond doubt.</summary>
    public bool IsPoor => Gain < -DecisiveGain;

    /// <summary>Null when the log is too short to split.</summary>
    public static HeldOutScore? Of(AttackHistory history)
    {
        if (history.Count < FewestAttacks)
        {
            return null;
        }

        var split = history.Count * 4 / 5;
        var early = history.Until((history.Times[split - 1] + history.Times[split]) / 2);
        if (early.Count == history.Count)
        {
            return null;
        }

        var clustered = MaximumLikelihood.Find(early).Process;
        var steady = clustered with { Baseline = early.Rate, Jump = 0 };
        var gain = HeldOutLikelihood(clustered) - HeldOutLikelihood(steady);
        return new HeldOutScore(history.Count - early.Count, gain);

        double HeldOutLikelihood(AttackProcess process) =>
            new FitDiagnostics(history, process).LogLikelihood
            - new FitDiagnostics(early, process).LogLikelihood;
    }
}
