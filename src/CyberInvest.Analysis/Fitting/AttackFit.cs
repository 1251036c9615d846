using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Analysis;

/// <summary>The attack process of a log, with all that is known of how far to trust it.</summary>
internal sealed class AttackFit
{
    private const double Significance = 0.05;

    // Short enough to read in a model file.
    private const int Digits = 6;

    /// <summary>Fits attacks given in any order.</summary>
    /// <exception cref="InvalidDataException">They are too few, or all at one time.</exception>
    public AttackFit(IReadOnlyList<LoggedAttack> attacks)
    {
        History = AttackHistory.Of(attacks);
        Best = MaximumLikelihood.Find(History);

        // With no clustering the decay has no effect, and one mean gap is as good a memory as any.
        var process = IsClustered ? Best.Process : new AttackProcess(History.Rate, History.Rate, 0);

        // Starting from the log's average rate, the first year is a usual one, which is what an
        // annual loss describes.
        Process = Rounded(process with { Initial = History.Rate });
        Intervals = FitIntervals.Of(History, Best, Process);
        Diagnostics = new FitDiagnostics(History, Process);
        HeldOut = HeldOutScore.Of(History);
        Warnings = FitWarnings.For(this, attacks);
    }

    public AttackHistory History { get; }

    /// <summary>The most likely process, and how it compares with Poisson.</summary>
    public MaximumLikelihood Best { get; }

    /// <summary>Whether the log shows more clustering than chance would.</summary>
    public bool IsClustered => Best.PoissonPValue < Significance;

    /// <summary>
    /// The process to use for one entity: the most likely one if <see cref="IsClustered"/>, and
    /// otherwise Poisson.
    /// </summary>
    public AttackProcess Process { get; }

    public FitIntervals Intervals { get; }

    public FitDiagnostics Diagnostics { get; }

    public HeldOutScore? HeldOut { get; }

    public IReadOnlyList<Warning> Warnings { get; }

    private static AttackProcess Rounded(AttackProcess process)
    {
        // Where β is close to ξ both need more digits, so that ξ − β keeps its own.
        var closeDigits = Digits - (int)Math.Log10(1 - process.BranchingRatio);
        return new AttackProcess(
            Significant.Round(process.Baseline, Digits),
            Significant.Round(process.Decay, closeDigits),
            Significant.Round(process.Jump, closeDigits)
        )
        {
            Initial = Significant.Round(process.Initial, Digits),
        };
    }
}
