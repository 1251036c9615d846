namespace CyberInvest.Agent;

/// <summary>Where a running agent's messages come from. Only the agent's thread calls it.</summary>
internal interface IFeed : IDisposable
{
    /// <summary>As people know it: "topic siem".</summary>
    string Name { get; }

    /// <summary>
    /// As checkpoints know it. Offsets mean nothing in a feed of another identity.
    /// </summary>
    string Identity { get; }

    /// <summary>Checks the source, and opens the shards whose lanes it will fill.</summary>
    void Start(IShardHost host, CancellationToken stop);

    /// <summary>
    /// Moves a bounded number of messages into their lanes, waiting this long for the first.
    /// </summary>
    void Poll(TimeSpan wait);

    FeedHealth Health();

    /// <summary>Tells the source how far a stored checkpoint reaches.</summary>
    void Commit(IEnumerable<Bookmark> bookmarks);
}

/// <summary>How a feed stands.</summary>
/// <param name="CaughtUpAt">
/// All that the source held at this time has been applied. Null during a backlog or an outage.
/// </param>
/// <param name="Lag">Messages, or for a file bytes, not yet applied.</param>
/// <param name="Problem">Why the source cannot be read.</param>
internal readonly record struct FeedHealth(
    DateTimeOffset? CaughtUpAt,
    long Lag,
    string? Problem = null
);

/// <summary>The agent, as its feed sees it.</summary>
internal interface IShardHost
{
    /// <summary>Takes up these shards, each from its checkpoint if it has one.</summary>
    IReadOnlyList<Shard> Open(IReadOnlyList<int> ids);

    /// <summary>
    /// Gives up every shard. They are not saved when another agent may already hold them.
    /// </summary>
    void Close(bool save);
}
