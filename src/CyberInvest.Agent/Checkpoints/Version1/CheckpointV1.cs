using MessagePack;

namespace CyberInvest.Agent.Version1;

/// <summary>
/// Version 1 of the checkpoint. Users hold such files, so the keys, their order and their types
/// never change, here or in any record that it holds. Times held as numbers are UTC ticks.
/// </summary>
[MessagePackObject]
internal sealed record CheckpointV1
{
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

    /// <summary>The settings that the state was built under, by flag.</summary>
    [Key("Terms")]
    public required Dictionary<string, string> Terms { get; init; }

    /// <summary>The XXH3 hash of the policy file.</summary>
    [Key("Policy")]
    public required ulong Policy { get; init; }

    [Key("Bookmarks")]
    public required BookmarkV1[] Bookmarks { get; init; }

    [Key("Fleet")]
    public required FleetV1 Fleet { get; init; }
}
