using CyberInvest.Model;

namespace CyberInvest.Agent;

/// <summary>What <see cref="ThreatWatches"/> remembers of one entity.</summary>
/// <param name="Detectors">One for each threat that has a feed, in the portfolio's order.</param>
/// <param name="Open">The alerts that are open, as they opened, oldest first.</param>
internal sealed record ThreatAlerts(
    EquatableArray<DetectorState> Detectors,
    EquatableArray<Alert> Open
)
{
    public bool InCluster => Open.Count > 0 && Open.Any(alert => alert.Kind == AlertKind.Cluster);
}
