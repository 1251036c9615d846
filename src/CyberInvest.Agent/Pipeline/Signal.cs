using CyberInvest.Solver;

namespace CyberInvest.Agent;

/// <summary>
/// A message from a running agent's source to its operators. It travels in order with the records,
/// so an operator that sees it has dealt with all that came before.
/// </summary>
internal abstract record Signal
{
    /// <summary>From here on, the records belong to these shards.</summary>
    public sealed record ShardsAssigned(IReadOnlyList<LoadedShard> Shards, ISolvedPolicy Policy)
        : Signal;

    /// <summary>Every shard has been taken away.</summary>
    public sealed record ShardsRevoked : Signal;

    public sealed record PolicyChanged(ISolvedPolicy Policy) : Signal;

    /// <summary>Nothing more follows at once, so the outputs so far should be sent.</summary>
    public sealed record BatchEnded : Signal;

    /// <summary>Asks for a checkpoint, and says how far each shard had been read.</summary>
    public sealed record CheckpointBarrier(
        CheckpointReason Reason,
        IReadOnlyList<ShardPosition> Positions
    ) : Signal;

    /// <summary>Sent on every turn of the source's loop.</summary>
    public sealed record Heartbeat(FeedHealth Health) : Signal;

    /// <summary>No output follows, so those sent must now be acknowledged.</summary>
    public sealed record Draining : Signal;
}
