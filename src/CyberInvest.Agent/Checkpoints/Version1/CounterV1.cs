using MessagePack;

namespace CyberInvest.Agent.Version1;

/// <summary>The memory of duplicates and groups.</summary>
[MessagePackObject]
internal sealed record CounterV1
{
    [Key("Counts")]
    public required RecordCountsV1 Counts { get; init; }

    /// <summary>Hashes of the entity and id of the latest records.</summary>
    [Key("Ids")]
    public required ulong[] Ids { get; init; }

    [Key("OlderIds")]
    public required ulong[] OlderIds { get; init; }

    [Key("ForgottenIds")]
    public required long ForgottenIds { get; init; }

    /// <summary>
    /// Five numbers a source: its hash, then the first and last ticks of its latest group and of
    /// the one before.
    /// </summary>
    [Key("Groups")]
    public required long[] Groups { get; init; }

    [Key("GroupsForgottenUpTo")]
    public required long GroupsForgottenUpTo { get; init; }

    [Key("UncertainGroups")]
    public required long UncertainGroups { get; init; }
}

/// <summary>Where every record went.</summary>
[MessagePackObject]
internal sealed record RecordCountsV1
{
    [Key("Attacks")]
    public required long Attacks { get; init; }

    [Key("Spends")]
    public required long Spends { get; init; }

    [Key("Ignored")]
    public required long Ignored { get; init; }

    [Key("Duplicates")]
    public required long Duplicates { get; init; }

    [Key("Grouped")]
    public required long Grouped { get; init; }

    [Key("Rejected")]
    public required long Rejected { get; init; }
}
