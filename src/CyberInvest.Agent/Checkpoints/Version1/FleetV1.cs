using MessagePack;

namespace CyberInvest.Agent.Version1;

/// <summary>The state of every entity, and what was counted.</summary>
[MessagePackObject]
internal sealed record FleetV1
{
    [Key("Attacks")]
    public required AttackProcessV1 Attacks { get; init; }

    [Key("Unit")]
    public required string Unit { get; init; }

    [Key("Entities")]
    public required IReadOnlyCollection<EntityV1> Entities { get; init; }

    [Key("EmptyFeed")]
    public required EntityV1? EmptyFeed { get; init; }

    [Key("Tally")]
    public required TallyV1 Tally { get; init; }

    [Key("Counter")]
    public required CounterV1 Counter { get; init; }
}

/// <summary>The process that the intensities were computed under.</summary>
[MessagePackObject]
internal sealed record AttackProcessV1
{
    [Key("Baseline")]
    public required double Baseline { get; init; }

    [Key("Decay")]
    public required double Decay { get; init; }

    [Key("Jump")]
    public required double Jump { get; init; }

    [Key("Initial")]
    public required double Initial { get; init; }
}

/// <summary>The agent's own counts.</summary>
[MessagePackObject]
internal sealed record TallyV1
{
    [Key("Late")]
    public required long Late { get; init; }

    [Key("Alerts")]
    public required long Alerts { get; init; }

    [Key("OutOfRange")]
    public required long OutOfRange { get; init; }
}
