using System.Reactive.Linq;
using System.Reactive.Subjects;
using CyberInvest.Solver;

namespace CyberInvest.Agent;

/// <summary>
/// The long-running loop: poll the feed, decide, deliver, checkpoint. It all happens on the thread
/// that calls <see cref="Run"/>, so a slow sink slows the reading instead of filling a queue. The
/// caller keeps ownership of the feed, sinks and store.
/// </summary>
internal sealed class RunningAgent : IDisposable
{
    private const int ReadingsPerBatch = 1024;
    private static readonly TimeSpan PollWait = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan TickEvery = TimeSpan.FromSeconds(0.9);

    private readonly RunSettings _settings;
    private readonly IFeed _feed;
    private readonly Delivery _delivery;
    private readonly ShardKeeper _keeper;
    private readonly StatusBoard _board;
    private readonly PolicyWatch _policies;
    private readonly Subject<AgentOutput> _outputs = new();

    // Held while fleets change, and never while waiting for a feed, sink or store.
    private readonly Lock _fleets = new();
    private DateTimeOffset _tickedAt;
    private long _policyCheckedAt;

    public RunningAgent(
        RunSettings settings,
        IFeed feed,
        IReadOnlyList<IOutputSink> sinks,
        ICheckpointStore? store = null
    )
    {
        _settings = settings;
        _feed = feed;
        _board = new(settings, feed.Name);
        _policies = new(settings);
        _delivery = new(sinks, settings, () => Report(feed.Health()));
        _keeper = new(settings, feed, store, _delivery);
    }

    /// <summary>
    /// Raised on the agent's thread, before the first output under the new policy.
    /// </summary>
    public event Action<Policy>? PolicyChanged;

    /// <summary>
    /// Every output, on the agent's thread, once the sinks have taken it. Subscribers must be
    /// quick, and must not throw.
    /// </summary>
    public IObservable<AgentOutput> Outputs => _outputs.AsObservable();

    /// <summary>Safe from any thread.</summary>
    public AgentStatus Status => _board.Status;

    /// <summary>
    /// Reads the fleets held, between two batches. Safe from any thread; the agent waits meanwhile,
    /// so copy and return.
    /// </summary>
    public T Inspect<T>(Func<IReadOnlyList<Fleet>, T> read)
    {
        lock (_fleets)
        {
            return read(Array.ConvertAll(_keeper.Shards, shard => shard.Fleet));
        }
    }

    /// <summary>
    /// Runs until stopped, or with StopAtEnd until caught up. After a fault no checkpoint is
    /// written, so the last one stands.
    /// </summary>
    public void Run(CancellationToken stop)
    {
        _delivery.Stop = stop;
        try
        {
            _feed.Start(_keeper, stop);
            Loop(stop);
            if (!_keeper.TrySave())
            {
                throw new IOException(
                    $"{_keeper.Problem}. Make room or mend the cause; the next start reads again from the last checkpoint."
                );
            }

            if (!stop.IsCancellationRequested)
            {
                SendToAll(AgentInput.End);
            }

            _delivery.AwaitAcknowledgement();
            Report(_feed.Health());
        }
        finally
        {
            _board.MarkStopped();
            _outputs.OnCompleted();
        }
    }

    public void Dispose()
    {
        _keeper.Close(save: false);
        _outputs.Dispose();
    }

    private void Loop(CancellationToken stop)
    {
        for (var busy = false; !stop.IsCancellationRequested; )
        {
            if (!busy)
            {
                _feed.Poll(PollWait);
            }

            _keeper.SaveIfDue();
            busy = ApplyBatch();
            var health = _feed.Health();
            Report(health);
            if (!busy && health.CaughtUpAt is { } caughtUpAt)
            {
                if (_settings.StopAtEnd)
                {
                    return;
                }

                Tick(caughtUpAt);
            }

            ReloadPolicyIfDue();
        }
    }

    private bool ApplyBatch()
    {
        var more = false;
        foreach (var shard in _keeper.Shards)
        {
            lock (_fleets)
            {
                more |= shard.Apply(ReadingsPerBatch);
            }

            _delivery.Send(_outputs);
        }

        return more;
    }

    // The time comes from the feed's last proof of being caught up, so an outage, a backlog or a
    // suspended process never ticks.
    private void Tick(DateTimeOffset caughtUpAt)
    {
        if ((caughtUpAt - _tickedAt).Duration() >= TickEvery)
        {
            _tickedAt = caughtUpAt;
            SendToAll(AgentInput.Tick(caughtUpAt - _settings.Grace));
        }
    }

    private void SendToAll(AgentInput input)
    {
        lock (_fleets)
        {
            Array.ForEach(_keeper.Shards, shard => shard.Send(input));
        }

        _delivery.Send(_outputs);
    }

    private void ReloadPolicyIfDue()
    {
        if (_settings.StopAtEnd || _settings.Clock.GetElapsedTime(_policyCheckedAt) < TickEvery)
        {
            return;
        }

        _policyCheckedAt = _settings.Clock.GetTimestamp();
        if (_policies.Changed(_keeper.Policy) is { } policy)
        {
            lock (_fleets)
            {
                _keeper.UsePolicy(policy);
            }

            PolicyChanged?.Invoke(policy);
            _settings.Notices.Inform(
                $"Now using the new policy in {_settings.PolicyPath}. Levels and spend carry over."
            );
        }
    }

    private void Report(FeedHealth health) =>
        _board.Update(health, _keeper, _delivery, _policies.Problem);
}
