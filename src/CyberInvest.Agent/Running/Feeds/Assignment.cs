namespace CyberInvest.Agent;

/// <summary>A change in which shards a feed reads.</summary>
internal abstract record Assignment
{
    /// <summary>It now reads these, and no others.</summary>
    public sealed record Gained(IReadOnlyList<LoadedShard> Shards) : Assignment;

    /// <summary>It is about to hand all of them on, so they should be saved first.</summary>
    public sealed record Revoked : Assignment;

    /// <summary>Another agent may already hold them, so they must not be saved.</summary>
    public sealed record Lost : Assignment;
}
