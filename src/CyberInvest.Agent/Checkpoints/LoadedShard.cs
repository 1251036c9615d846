namespace CyberInvest.Agent;

/// <summary>A shard that is ready to be read.</summary>
/// <param name="Partitions">For the feed to fill, from where the checkpoint left off.</param>
/// <param name="Checkpoint">For the pipeline to restore the state from. Null at first.</param>
internal sealed record LoadedShard(PartitionGroup Partitions, Checkpoint? Checkpoint);
