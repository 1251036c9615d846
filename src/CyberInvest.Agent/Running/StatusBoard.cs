using CyberInvest.Events;

namespace CyberInvest.Agent;

/// <summary>
/// Publishes the agent's status for other threads, and says in the log when it changes.
/// </summary>
internal sealed class StatusBoard(RunSettings settings, string source)
{
    // A busy feed is always a moment behind, which is not a backlog.
    private static readonly TimeSpan Recently = TimeSpan.FromSeconds(10);

    private readonly HashSet<string> _warnings = [];
    private volatile AgentStatus _status = new(source, settings.Policy, settings.Clock.GetUtcNow());
    private DateTimeOffset? _caughtUpAt;

    public AgentStatus Status => _status;

    public void Update(
        FeedHealth health,
        ShardKeeper keeper,
        Delivery delivery,
        string? policyProblem
    )
    {
        var now = settings.Clock.GetUtcNow();
        _caughtUpAt = health.Problem is null ? health.CaughtUpAt ?? _caughtUpAt : null;
        var next = new AgentStatus(source, keeper.Policy, now)
        {
            State =
                health.Problem is not null ? FeedState.Unreachable
                : delivery.Problem is not null ? FeedState.Blocked
                : now - _caughtUpAt < Recently ? FeedState.Live
                : FeedState.CatchingUp,
            Problem = health.Problem ?? delivery.Problem,
            Lag = health.Lag,
            Counts = keeper.Shards.Aggregate(default(RecordCounts), (sum, shard) =>
                sum + shard.Fleet.Counts
            ),
            LastCheckpoint = keeper.LastSaved,
            CheckpointProblem = keeper.Problem,
            DeliveryFailures = delivery.Failures,
            PolicyProblem = policyProblem,
        };
        var before = _status.State;
        _status = next;
        if (next.State != before)
        {
            Announce(next, before);
        }

        foreach (
            var warning in keeper
                .Shards.SelectMany(shard => shard.Fleet.Counter.Warnings)
                .Select(warning => warning.Message)
                .Where(_warnings.Add)
        )
        {
            settings.Notices.Warn(warning);
        }
    }

    public void MarkStopped() => _status = _status with { State = FeedState.Stopped };

    private void Announce(AgentStatus status, FeedState before)
    {
        var (inform, warn) = settings.Notices;
        switch (status.State)
        {
            case FeedState.Unreachable:
                warn(
                    $"Cannot read {source}: {status.Problem}. Still trying; the agent's clock stands still until then."
                );
                break;
            case FeedState.Blocked:
                warn(
                    $"Reading has paused: {status.Problem}. Nothing is lost while {source} keeps its records."
                );
                break;
            case FeedState.Live:
                inform($"Caught up with {source}. Records so far: {status.Counts.Records:N0}.");
                break;
            default:
                inform(
                    before == FeedState.Starting
                        ? $"Reading {source}."
                        : $"Catching up with {source}."
                );
                break;
        }
    }
}
