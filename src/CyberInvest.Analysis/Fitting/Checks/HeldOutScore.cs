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
    private const int FewestAttacks = 25;

    /// <summary>Worse than a steady rate by odds of over a thousand to one.</summary>
    public bool IsPoor => Gain < -7;

    /// <summary>Null when the log is too short to split.</summary>
    public static HeldOutScore? Of(AttackHistory history)
    {
        var split = history.Count * 4 / 5;
        var early = history.Until((history.Times[split - 1] + history.Times[split]) / 2);
        if (history.Count < FewestAttacks || early.Count == history.Count)
        {
            return null;
        }

        var process = MaximumLikelihood.Find(early).Process;
        return new(
            history.Count - early.Count,
            Score(process) - Score(process with { Baseline = early.Rate, Jump = 0 })
        );

        double Score(AttackProcess of) =>
            new FitDiagnostics(history, of).LogLikelihood
            - new FitDiagnostics(early, of).LogLikelihood;
    }
}
