using CyberInvest.Events;

namespace CyberInvest.Agent;

/// <summary>
/// A shard's state together with the places in its feed that lead to exactly that state.
/// </summary>
/// <param name="Shard">The partition in keyed mode, otherwise 0.</param>
/// <param name="Feed">The feed's identity.</param>
/// <param name="Partitions">How many the topic had.</param>
/// <param name="Gaps">How often a gap was accepted, after which offsets may start again.</param>
/// <param name="Revision">One more than that of the checkpoint it follows.</param>
/// <param name="Terms">The settings that gave the state its meaning, by name.</param>
/// <param name="Policy">A hash of the policy in force.</param>
/// <param name="Bookmarks">One for each partition read.</param>
/// <param name="Fleet">The state.</param>
internal sealed record Checkpoint(
    int Shard,
    string Feed,
    int Partitions,
    int Gaps,
    long Revision,
    Dictionary<string, string> Terms,
    ulong Policy,
    Bookmark[] Bookmarks,
    FleetSnapshot Fleet
)
{
    /// <summary>
    /// Orders the checkpoints of one shard by how far they have come, whoever wrote them and when.
    /// </summary>
    public (int Gaps, long Messages, int Readings, long Revision) Progress() =>
        (
            Gaps,
            Bookmarks.Sum(bookmark => bookmark.Next),
            Bookmarks.Sum(bookmark => bookmark.Taken),
            Revision
        );
}

/// <summary>How far one partition has been applied.</summary>
/// <param name="Partition">Which.</param>
/// <param name="Next">The first offset not wholly applied.</param>
/// <param name="Taken">
/// How many readings of the message at that offset are applied. A message can hold many records.
/// </param>
/// <param name="Last">The last message read.</param>
/// <param name="Memory">What the reader knew before the message at <paramref name="Next"/>.</param>
internal sealed record Bookmark(
    int Partition,
    long Next,
    int Taken,
    MessageMark? Last,
    ReaderMemory Memory
);

/// <summary>Where checkpoints are kept.</summary>
internal interface ICheckpointStore : IDisposable
{
    string Name { get; }

    /// <summary>The checkpoints of those of these shards that have one.</summary>
    IReadOnlyList<Checkpoint> Load(IReadOnlyList<int> shards, CancellationToken stop);

    /// <summary>
    /// Returns once they are durable. After an <see cref="IOException"/>, the earlier ones still
    /// stand.
    /// </summary>
    void Save(IReadOnlyList<Checkpoint> checkpoints);
}
