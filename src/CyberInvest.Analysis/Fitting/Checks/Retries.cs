using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// Clusters that are one attacker trying again, or one attack logged several times.
/// </summary>
/// <param name="Group">A <c>--group</c> that would merge them.</param>
/// <param name="HasSources">Whether the log names sources, which is the real evidence.</param>
internal sealed record Retries(TimeSpan Group, bool HasSources)
{
    // Nearly all of an attack's followers come within this many memories 1/ξ.
    private const double Reach = 5;

    private static readonly TimeSpan[] Groups =
    [
        TimeSpan.FromMinutes(10),
        TimeSpan.FromHours(1),
        TimeSpan.FromHours(6),
    ];

    public static Retries? In(
        IReadOnlyList<LoggedAttack> attacks,
        AttackHistory history,
        AttackProcess process
    )
    {
        var reach = Reach / process.Decay;
        if (process.BranchingRatio < 0.1 || reach > Years.Of(Groups[^1]))
        {
            return null;
        }

        var named = attacks.Where(attack => attack.Source is not null).ToList();
        var hasSources = named.Count >= attacks.Count / 2;
        var found = hasSources
            ? RepeatsBeyondChance(named, history, reach + Years.Of(history.Step))
                > process.BranchingRatio * named.Count / 2
            : 1 / process.Decay < Years.Of(TimeSpan.FromMinutes(1))
                && process.Baseline * reach < 0.05;
        return found
            ? new(Array.Find(Groups, group => Years.Of(group) >= reach), hasSources)
            : null;
    }

    private static double RepeatsBeyondChance(
        List<LoggedAttack> attacks,
        AttackHistory history,
        double reach
    ) =>
        attacks
            .GroupBy(attack => (attack.Entity, attack.Source), attack => attack.Time)
            .Sum(source =>
            {
                DateTimeOffset[] times = [.. source.Order()];
                var byChance =
                    (times.Length - 1) * (1 - Math.Exp(-times.Length * reach / history.Length));
                return times
                        .Skip(1)
                        .Zip(times, (next, last) => Years.Of(next - last))
                        .Count(gap => gap <= reach) - byChance;
            });
}
