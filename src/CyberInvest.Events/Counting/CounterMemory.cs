namespace CyberInvest.Events;

/// <summary>All that an <see cref="AttackCounter"/> knows. Plain data, for checkpoints.</summary>
internal sealed record CounterMemory
{
    public RecordCounts Counts { get; init; }

    /// <summary>Hashes of the entity and id of the latest records.</summary>
    public ulong[] Ids { get; init; } = [];

    /// <summary>The ids before <see cref="Ids"/>, which are the next to be forgotten.</summary>
    public ulong[] OlderIds { get; init; } = [];

    public long ForgottenIds { get; init; }

    /// <summary>
    /// Five numbers a source: its hash, then the first and last ticks of its latest group and of
    /// the one before.
    /// </summary>
    public long[] Groups { get; init; } = [];

    /// <summary>Sources last seen at or before these ticks have been forgotten.</summary>
    public long GroupsForgottenUpTo { get; init; }

    /// <summary>Attacks that may have continued a forgotten group.</summary>
    public long UncertainGroups { get; init; }
}
