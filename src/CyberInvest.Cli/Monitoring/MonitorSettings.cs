using CyberInvest.Hosting;

namespace CyberInvest.Cli.Monitoring;

/// <summary>How an agent is to be watched. All of it is off by default.</summary>
internal sealed record MonitorSettings(HostSettings Host, string? LogPath)
{
    public bool IsListening => Host.Access is not null;
}
