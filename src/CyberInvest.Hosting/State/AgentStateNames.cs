using CyberInvest.Agent;

namespace CyberInvest.Hosting;

/// <summary>The words that the probes, /metrics and /api/state use for the agent's state.</summary>
internal static class AgentStateNames
{
    private const string Starting = "starting";
    private const string CatchingUp = "catching_up";
    private const string Live = "live";
    private const string Unreachable = "unreachable";
    private const string Blocked = "blocked";
    private const string Stopped = "stopped";
    private const string Stalled = "stalled";

    // A working agent gives a heartbeat several times a second, even during an outage.
    private static readonly TimeSpan StalledAfter = TimeSpan.FromMinutes(1);

    public static IReadOnlyList<string> All { get; } =
    [Starting, CatchingUp, Live, Unreachable, Blocked, Stopped, Stalled];

    public static string Of(AgentStatus status, DateTimeOffset now)
    {
        // There is no heartbeat while a checkpoint is restored, however long that takes.
        var expectsHeartbeat = status.State is not (FeedState.Starting or FeedState.Stopped);
        if (expectsHeartbeat && now - status.Heartbeat > StalledAfter)
        {
            return Stalled;
        }

        return status.State switch
        {
            FeedState.Starting => Starting,
            FeedState.CatchingUp => CatchingUp,
            FeedState.Live => Live,
            FeedState.Unreachable => Unreachable,
            FeedState.Blocked => Blocked,
            FeedState.Stopped => Stopped,
            _ => throw new ArgumentOutOfRangeException(nameof(status)),
        };
    }

    /// <summary>
    /// An outage elsewhere is not ill health, because a restart would not end it.
    /// </summary>
    public static bool IsHealthy(string name) => name is not (Stalled or Stopped);

    public static bool IsReady(string name) => name == Live;
}
