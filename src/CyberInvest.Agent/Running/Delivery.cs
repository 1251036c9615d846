namespace CyberInvest.Agent;

/// <summary>
/// Hands one batch of outputs at a time to the sinks. Waiting for a full one is the back-pressure:
/// nothing is read meanwhile.
/// </summary>
/// <param name="sinks">Where outputs go.</param>
/// <param name="settings">The agent's.</param>
/// <param name="waiting">Called several times a second while a sink is waited for.</param>
internal sealed class Delivery(
    IReadOnlyList<IOutputSink> sinks,
    RunSettings settings,
    Action waiting
)
{
    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan Worrying = TimeSpan.FromSeconds(3);

    private long? _stoppedAt;

    public List<AgentOutput> Outputs { get; } = [];

    public List<Rejection> Rejections { get; } = [];

    public CancellationToken Stop { get; set; }

    public string? Problem { get; private set; }

    public long Failures { get; private set; }

    public void Send(IObserver<AgentOutput> observer)
    {
        if (Outputs.Count + Rejections.Count == 0)
        {
            return;
        }

        foreach (var sink in sinks)
        {
            foreach (var output in Outputs)
            {
                while (!sink.TryWrite(output))
                {
                    Await(sink);
                }
            }

            foreach (var rejection in Rejections)
            {
                while (!sink.TryReject(rejection))
                {
                    Await(sink);
                }
            }

            sink.EndBatch();
        }

        Outputs.ForEach(observer.OnNext);
        Outputs.Clear();
        Rejections.Clear();
    }

    public void AwaitAcknowledgement()
    {
        foreach (var sink in sinks)
        {
            Await(sink);
        }
    }

    private void Await(IOutputSink sink)
    {
        for (var since = settings.Clock.GetTimestamp(); !sink.TryFlush(Step); waiting())
        {
            if (Problem is null && settings.Clock.GetElapsedTime(since) > Worrying)
            {
                Problem = $"{sink.Name} is not acknowledging outputs";
                Failures = Failures + 1;
            }

            if (
                Stop.IsCancellationRequested
                && settings.Clock.GetElapsedTime(_stoppedAt ??= settings.Clock.GetTimestamp())
                    > settings.StopWithin
            )
            {
                throw new TimeoutException(
                    $"Stopped while {sink.Name} had not acknowledged all outputs. "
                        + "No checkpoint covers them, so the next start sends them again."
                );
            }
        }

        Problem = null;
    }
}
