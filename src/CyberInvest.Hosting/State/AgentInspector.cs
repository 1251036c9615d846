using CyberInvest.Agent;

namespace CyberInvest.Hosting;

/// <summary>The running agent as requests see it.</summary>
internal sealed class AgentInspector(RunningAgent agent, TimeProvider clock) : IDisposable
{
    public const string Live = "live";
    public const string Stalled = "stalled";
    public const string Stopped = "stopped";

    /// <summary>In the order of <see cref="FeedState"/>, then one more.</summary>
    public static readonly string[] States =
    [
        "starting",
        "catching_up",
        Live,
        "unreachable",
        "blocked",
        Stopped,
        Stalled,
    ];

    private static readonly TimeSpan StalledAfter = TimeSpan.FromMinutes(1);

    private readonly SemaphoreSlim _turn = new(1);
    private long _inspectedAt;
    private TimeSpan _rest;

    public AgentStatus Status => agent.Status;

    public DateTimeOffset Now => clock.GetUtcNow();

    public string State => StateOf(Status, Now);

    /// <summary>
    /// The loop does not turn while a checkpoint is restored, however long that takes.
    /// </summary>
    public static string StateOf(AgentStatus status, DateTimeOffset now) =>
        status.State is not (FeedState.Starting or FeedState.Stopped)
        && now - status.Heartbeat > StalledAfter
            ? Stalled
            : States[(int)status.State];

    /// <summary>
    /// The agent waits while it is inspected, so requests take turns, and between them leave it
    /// three quarters of the time.
    /// </summary>
    public async Task<T> Inspect<T>(Func<IReadOnlyList<Fleet>, T> read, CancellationToken aborted)
    {
        await _turn.WaitAsync(aborted);
        try
        {
            if (_rest - clock.GetElapsedTime(_inspectedAt) is { TotalMilliseconds: >= 1 } left)
            {
                await Task.Delay(left, clock, aborted);
            }

            return agent.Inspect(fleets =>
            {
                var started = clock.GetTimestamp();
                var result = read(fleets);
                _inspectedAt = clock.GetTimestamp();
                _rest = 3 * clock.GetElapsedTime(started);
                return result;
            });
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();
}
