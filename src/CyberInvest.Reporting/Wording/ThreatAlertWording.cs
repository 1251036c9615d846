using CyberInvest.Agent;
using CyberInvest.Model;
using CyberInvest.Solver;
using CyberInvest.Text;

namespace CyberInvest.Reporting;

/// <summary>
/// A portfolio's alerts as sentences, each of which begins with its threat's name.
/// </summary>
internal static class ThreatAlertWording
{
    public static string Of(Alert alert, ISolvedPolicy policy)
    {
        var sentence = alert.Kind switch
        {
            AlertKind.Cluster => Cluster(alert, policy),
            AlertKind.Silence => Wording.Silence(alert),
            _ => Wording.Drift(alert),
        };
        var name = OpeningName(alert);
        return name.Length == 0 ? sentence : $"{name} {sentence}";
    }

    /// <summary>
    /// The name as the sentence spells it; empty for a threat that has none of its own.
    /// </summary>
    public static string OpeningName(Alert alert) =>
        alert.Threat is null or Threat.DefaultName ? "" : SafeText.Line(alert.Threat);

    private static string Cluster(Alert alert, ISolvedPolicy policy)
    {
        var rate = Wording.Rate(alert.Rate, policy);
        if (alert.State != AlertState.Opened)
        {
            return $"cluster over after {Wording.Length(alert)}: "
                + $"{Figures.Count(alert.Attacks, "attack")}, and the rate is back at its recent "
                + $"average; spend {rate}";
        }

        var change = Wording.Change(alert.RateBefore, alert.Rate);
        if (alert.RateBefore > 0)
        {
            change += " since it began";
        }

        return $"cluster: {Wording.AttacksSeen(alert)}; spend {rate}, {change}";
    }
}
