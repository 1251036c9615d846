namespace CyberInvest.Agent;

/// <summary>
/// Where a running agent's messages come from. It puts their bytes into partition buffers, and
/// knows nothing of the state that they lead to. Only the agent's thread calls it.
/// </summary>
internal interface IFeed : IDisposable
{
    /// <summary>As people know it: "topic siem".</summary>
    string Name { get; }

    /// <summary>
    /// As checkpoints know it. Offsets mean nothing in a feed of another identity.
    /// </summary>
    string Identity { get; }

    /// <summary>
    /// Which shards it reads. It emits from inside <see cref="Start"/> and <see cref="Poll"/>.
    /// </summary>
    IObservable<Assignment> Assignments { get; }

    /// <summary>Checks the source, and connects to it.</summary>
    /// <param name="checkpoints">Says where to resume each shard that the feed is given.</param>
    /// <param name="stop">Ends any wait, here and in later calls.</param>
    void Start(CheckpointLoader checkpoints, CancellationToken stop);

    /// <summary>
    /// Moves a bounded number of messages into their buffers, waiting this long for the first.
    /// </summary>
    void Poll(TimeSpan wait);

    FeedHealth Health();

    /// <summary>Tells the source how far a stored checkpoint reaches.</summary>
    void Commit(IEnumerable<PartitionPosition> positions);
}
