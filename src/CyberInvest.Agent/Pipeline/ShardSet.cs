using CyberInvest.Solver;

namespace CyberInvest.Agent;

/// <summary>
/// The state that the operators work on. Only the pipeline's thread changes it; other threads read
/// it through <see cref="Inspect"/>.
/// </summary>
internal sealed class ShardSet(AgentOptions options)
{
    private Shard[] _all = [];
    private Dictionary<int, Shard> _byId = [];

    /// <summary>
    /// Held while the state changes, and never while waiting for a feed, sink or store. The source
    /// takes it once for a whole batch of records.
    /// </summary>
    public Lock Lock { get; } = new();

    public ReadOnlySpan<Shard> All => _all;

    public IEnumerable<AgentState> States => _all.Select(shard => shard.State);

    public Shard this[int id] => _byId[id];

    public static ShardSet Of(AgentState agentState)
    {
        var set = new ShardSet(agentState.Options);
        set.Replace([new Shard(Shard.WholeFeed, agentState)]);
        return set;
    }

    /// <summary>
    /// Holds these shards in place of any others, each as its checkpoint left it.
    /// </summary>
    public void Restore(IReadOnlyList<LoadedShard> shards, ISolvedPolicy policy) =>
        Replace([.. shards.Select(shard => Restore(shard, policy))]);

    public void Clear() => Replace([]);

    public void UsePolicy(ISolvedPolicy policy)
    {
        lock (Lock)
        {
            foreach (var shard in _all)
            {
                shard.State.UsePolicy(policy);
                shard.IsUnsaved = true;
            }
        }
    }

    public T Inspect<T>(Func<IReadOnlyList<AgentState>, T> read)
    {
        lock (Lock)
        {
            return read([.. States]);
        }
    }

    private Shard Restore(LoadedShard loaded, ISolvedPolicy policy)
    {
        var agentState = new AgentState(policy, options, loaded.Checkpoint?.State);
        return new Shard(loaded.Partitions.Shard, agentState)
        {
            Revision = loaded.Checkpoint?.Revision ?? 0,
        };
    }

    private void Replace(Shard[] shards)
    {
        lock (Lock)
        {
            _all = shards;
            _byId = shards.ToDictionary(shard => shard.Id);
        }
    }
}
