using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Analysis;

/// <summary>
/// How well a policy's attack process describes a log, and what a fresh fit makes of the same log.
/// </summary>
internal sealed class FitCheck
{
    private FitCheck(AttackProcess process, IReadOnlyList<LoggedAttack> attacks)
    {
        Fresh = new(attacks);
        var history = Fresh.History;
        Diagnostics = new(history, process);
        Expected = history.Streams.Count * process.ExpectedAttacks(process.Initial, history.Length);

        // On the scale of square roots a count's noise is nearly even, for a handful of attacks as
        // for a million.
        var noise =
            Math.Sqrt(
                history.Streams.Count
                    * process.AttackVariance(process.Initial, history.Length)
                    / Expected
            ) / 2;
        IsRateOff =
            Math.Abs(Math.Sqrt(history.Count) - Math.Sqrt(Expected)) > 3 * noise
            && history.Count / Expected is < 0.8 or > 1.25;
    }

    public AttackFit Fresh { get; }

    public FitDiagnostics Diagnostics { get; }

    /// <summary>
    /// The attacks that the process expects over the log's span, on all its entities.
    /// </summary>
    public double Expected { get; }

    /// <summary>
    /// Whether the log's count differs from that both beyond chance and by enough to matter.
    /// </summary>
    public bool IsRateOff { get; }

    /// <summary>
    /// The fresh fit's warning that the rate changed during the log, if it has one.
    /// </summary>
    public Warning? Trend => Fresh.Warnings.FirstOrDefault(warning => warning.Code == "trend");

    /// <summary>Null when the attacks are too few, or all at one time.</summary>
    public static FitCheck? Of(AttackProcess process, IReadOnlyList<LoggedAttack> attacks) =>
        AttackHistory.Fault(attacks) is null ? new(process, attacks) : null;
}
