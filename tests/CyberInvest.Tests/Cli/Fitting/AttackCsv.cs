using CyberInvest.Analysis;

namespace CyberInvest.Tests.Cli;

internal static class AttackCsv
{
    /// <summary>A log whose <c>kind</c> column holds the name of each attack's threat.</summary>
    public static string Of(IEnumerable<LoggedAttack> attacks, params string[] kinds) =>
        "time,kind\n"
        + string.Concat(
            attacks.Select(attack => $"{attack.Time.UtcDateTime:O},{kinds[attack.Threat]}\n")
        );
}
