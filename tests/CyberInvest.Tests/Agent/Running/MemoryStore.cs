using CyberInvest.Agent;

namespace CyberInvest.Tests.Agent.Running;

/// <summary>Keeps every checkpoint of one shard, with the virtual time of its saving.</summary>
internal sealed class MemoryStore(VirtualClock clock) : ICheckpointStore
{
    public string Name => "the test store";

    public List<SavedCheckpoint> Saved { get; } = [];

    /// <summary>How many messages the last checkpoint covers.</summary>
    public long Messages => Saved[^1].Checkpoint.Messages;

    public bool IsFull { get; set; }

    public TimeSpan SaveTime { get; set; }

    public IReadOnlyList<Checkpoint> Load(IReadOnlyList<int> shards, CancellationToken stop) =>
        [.. Saved.TakeLast(1).Select(saved => saved.Checkpoint)];

    public void Save(IReadOnlyList<Checkpoint> checkpoints)
    {
        if (IsFull)
        {
            throw new IOException("No space left on device");
        }

        Saved.Add(new SavedCheckpoint(clock.Elapsed.TotalSeconds, checkpoints.Single()));
        clock.Sleep(SaveTime);
    }

    public void Dispose() { }
}

internal sealed record SavedCheckpoint(double Second, Checkpoint Checkpoint);
