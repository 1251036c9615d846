namespace CyberInvest.Hosting;

/// <summary>What is served and posted for a running agent.</summary>
/// <param name="Access">Where to listen and whom to admit, or null for no web server.</param>
/// <param name="LabelledEntities">How many entities get metrics of their own.</param>
/// <param name="Receivers">Where alerts are posted.</param>
/// <param name="NotifyBacklog">Whether to post old alerts that are already over.</param>
internal sealed record HostSettings(
    HttpAccessPolicy? Access,
    int LabelledEntities,
    IReadOnlyList<Receiver> Receivers,
    bool NotifyBacklog
);
