using CyberInvest.Agent;

namespace CyberInvest.Hosting;

/// <summary>
/// Reads a running agent on behalf of requests. The agent waits while its entities are read, so
/// requests take turns, with a pause between them.
/// </summary>
internal sealed class AgentInspector(RunningAgent agent, TimeProvider clock) : IDisposable
{
    // However many requests come, this leaves the agent three quarters of the time.
    private const int PausePerInspectionTime = 3;

    // Timers cannot wait for less.
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(1);

    // Guards the two fields below.
    private readonly SemaphoreSlim _turn = new(1);
    private long _lastInspectionEnd;
    private TimeSpan _pause;

    public AgentStatus Status => agent.Status;

    public DateTimeOffset Now => clock.GetUtcNow();

    public string StateName => AgentStateNames.Of(Status, Now);

    public async Task Inspect(Action<IReadOnlyList<AgentState>> read, CancellationToken aborted)
    {
        await _turn.WaitAsync(aborted);
        try
        {
            var pauseLeft = _pause - clock.GetElapsedTime(_lastInspectionEnd);
            if (pauseLeft >= ShortestPause)
            {
                await Task.Delay(pauseLeft, clock, aborted);
            }

            var duration = agent.Inspect(agentStates => TimeReading(read, agentStates));
            _lastInspectionEnd = clock.GetTimestamp();
            _pause = PausePerInspectionTime * duration;
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();

    private TimeSpan TimeReading(
        Action<IReadOnlyList<AgentState>> read,
        IReadOnlyList<AgentState> agentStates
    )
    {
        var started = clock.GetTimestamp();
        read(agentStates);
        return clock.GetElapsedTime(started);
    }
}
