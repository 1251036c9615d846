namespace CyberInvest.Agent;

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
