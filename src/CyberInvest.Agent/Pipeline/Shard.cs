namespace CyberInvest.Agent;

/// <summary>
/// The state that is checkpointed as one: that of a whole feed, or in keyed mode of one partition.
/// </summary>
internal sealed class Shard(int id, AgentState agentState)
{
    /// <summary>The id of the only shard, where the feed is not keyed.</summary>
    public const int WholeFeed = 0;

    public int Id => id;

    public AgentState State => agentState;

    /// <summary>The revision of its last checkpoint.</summary>
    public long Revision { get; set; }

    /// <summary>Whether it has changed since then.</summary>
    public bool IsUnsaved { get; set; } = true;
}
