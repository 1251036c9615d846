using CyberInvest.Solver;

namespace CyberInvest.Agent;

/// <summary>
/// Holds the agent's shards: restores them, and saves them once the outputs before them are
/// acknowledged.
/// </summary>
internal sealed class ShardKeeper(
    RunSettings settings,
    IFeed feed,
    ICheckpointStore? store,
    Delivery delivery
) : IShardHost
{
    // An idle partition's checkpoint is rewritten too, in case the state topic deletes by age.
    private static readonly TimeSpan Refresh = TimeSpan.FromHours(1);

    private readonly KeyRule? _keys = settings.Keyed ? new(settings) : null;
    private readonly Dictionary<string, string> _terms = Terms.Of(settings);
    private ulong? _policyHash;
    private long? _attemptedAt;
    private long _refreshedAt = settings.Clock.GetTimestamp();
    private TimeSpan _interval;
    private volatile Shard[] _shards = [];

    public Shard[] Shards => _shards;

    public Policy Policy { get; private set; } = settings.Policy;

    public DateTimeOffset? LastSaved { get; private set; }

    public string? Problem { get; private set; }

    private ulong PolicyHash => _policyHash ??= Terms.Hash(Policy);

    public IReadOnlyList<Shard> Open(IReadOnlyList<int> ids)
    {
        var found = store?.Load(ids, delivery.Stop) ?? [];
        _shards =
        [
            .. ids.Select(id =>
                Restore(id, found.FirstOrDefault(checkpoint => checkpoint.Shard == id))
            ),
        ];
        if (found.Any(checkpoint => checkpoint.Policy != PolicyHash))
        {
            settings.Notices.Warn(
                "The policy has changed since the checkpoint. Levels and spend carry over; the new policy applies from here."
            );
        }

        if (store is not null && ids.Count > 0)
        {
            settings.Notices.Inform(
                found.Count > 0
                    ? $"Resuming from {store.Name}. Records so far: {_shards.Sum(shard => shard.Fleet.Counts.Records):N0}."
                    : $"No checkpoint in {store.Name}: reading {feed.Name} from its beginning."
            );
        }

        return _shards;
    }

    public void Close(bool save)
    {
        if (save)
        {
            TrySave();
        }

        var closed = _shards;
        _shards = [];
        Array.ForEach(closed, shard => shard.Dispose());
    }

    public void UsePolicy(Policy policy)
    {
        Policy = policy;
        _policyHash = null;
        foreach (var shard in _shards)
        {
            shard.Fleet.UsePolicy(policy);
            shard.IsUnsaved = true;
        }
    }

    public void SaveIfDue()
    {
        var clock = settings.Clock;
        var started = settings.Clock.GetTimestamp();
        if (_attemptedAt is { } last && clock.GetElapsedTime(last, started) < _interval)
        {
            return;
        }

        if (clock.GetElapsedTime(_refreshedAt, started) > Refresh)
        {
            _refreshedAt = started;
            Array.ForEach(_shards, shard => shard.IsUnsaved = true);
        }

        // A large state is saved less often, so that saving takes at most a tenth of the time.
        // Waiting for sinks does not count.
        delivery.AwaitAcknowledgement();
        started = clock.GetTimestamp();
        var saved = TrySave();
        var cost =
            saved && _attemptedAt is not null ? clock.GetElapsedTime(started) : TimeSpan.Zero;
        _attemptedAt = clock.GetTimestamp();
        _interval = TimeSpan.FromTicks(Math.Max(settings.CheckpointEvery.Ticks, 9 * cost.Ticks));
    }

    /// <summary>
    /// A failure to store leaves the last checkpoint standing, and is reported; the agent can go on
    /// from memory.
    /// </summary>
    public bool TrySave()
    {
        var unsaved = Array.FindAll(_shards, shard => shard.IsUnsaved);
        if (unsaved.Length == 0)
        {
            return true;
        }

        delivery.AwaitAcknowledgement();
        if (
            store is not null
            && !TryStore([
                .. unsaved.Select(shard => shard.Checkpoint(feed.Identity, _terms, PolicyHash)),
            ])
        )
        {
            return false;
        }

        Array.ForEach(unsaved, shard => shard.IsUnsaved = false);
        feed.Commit(unsaved.SelectMany(shard => shard.Bookmarks()));
        return true;
    }

    private bool TryStore(Checkpoint[] checkpoints)
    {
        try
        {
            store!.Save(checkpoints);
            if (Problem is not null)
            {
                settings.Notices.Inform($"Checkpoints reach {store.Name} again.");
            }

            LastSaved = settings.Clock.GetUtcNow();
            Problem = null;
            return true;
        }
        catch (IOException fault)
        {
            var first = Problem is null;
            var problem =
                $"Cannot write a checkpoint to {store!.Name}: {fault.Message.TrimEnd('.')}";
            Problem = problem;
            if (first)
            {
                settings.Notices.Warn(
                    $"{problem}. The last one stands, and a restart would read again from there."
                );
            }

            return false;
        }
    }

    private Shard Restore(int id, Checkpoint? checkpoint)
    {
        var shard = new Shard(id, Policy, checkpoint, settings, delivery, _keys);
        if (
            checkpoint is not null
            && Terms.Differences(checkpoint.Terms, _terms) is { } differences
        )
        {
            var change = $"{store!.Name} was built under other settings: {differences}.";
            settings.Notices.Warn(
                settings.AcceptChanges
                    ? $"{change} Going on, as --accept-changes allows: what was counted stays as it was."
                    : throw new InvalidDataException(
                        $"{change} Restore them, or start once with --accept-changes to apply them from here on, "
                            + "or give the agent a new, empty state."
                    )
            );
        }

        if (checkpoint is not null && checkpoint.Feed != feed.Identity)
        {
            settings.Gaps.Meet(
                $"{store!.Name} holds the state of {checkpoint.Feed}, not of {feed.Name}"
            );
            shard.ForgetPlaces();
        }

        return shard;
    }
}
