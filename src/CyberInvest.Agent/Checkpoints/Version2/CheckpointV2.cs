using CyberInvest.Agent.Version1;
using MessagePack;

namespace CyberInvest.Agent.Version2;

/// <summary>
/// Version 2 of the checkpoint, which holds the state of a portfolio. Users hold such files, so the
/// keys, their order and their types never change, here or in any record that it holds. Times held
/// as numbers are UTC ticks.
/// </summary>
[MessagePackObject]
internal sealed record CheckpointV2
{
    /// <summary>
    /// The key in <see cref="Terms"/> that says which attacks go to which threat.
    /// </summary>
    public const string ThreatsTerm = "threats";

    [Key("Shard")]
    public required int Shard { get; init; }

    [Key("Feed")]
    public required string Feed { get; init; }

    [Key("Partitions")]
    public required int Partitions { get; init; }

    [Key("Gaps")]
    public required int Gaps { get; init; }

    [Key("Revision")]
    public required long Revision { get; init; }

    /// <summary>The settings that the state was built under, by flag, and its threats.</summary>
    [Key("Terms")]
    public required Dictionary<string, string> Terms { get; init; }

    /// <summary>The XXH3 hash of the policy file.</summary>
    [Key("Policy")]
    public required ulong Policy { get; init; }

    [Key("Bookmarks")]
    public required BookmarkV1[] Bookmarks { get; init; }

    /// <summary>
    /// The text of the portfolio in force. It gives the order of every list by term or by control.
    /// </summary>
    [Key("Portfolio")]
    public required string Portfolio { get; init; }

    [Key("Entities")]
    public required IReadOnlyCollection<EntityV2> Entities { get; init; }

    [Key("EmptyFeed")]
    public required EntityV2? EmptyFeed { get; init; }

    [Key("Tally")]
    public required TallyV1 Tally { get; init; }

    [Key("Counter")]
    public required CounterV1 Counter { get; init; }
}
