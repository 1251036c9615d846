using MessagePack;

namespace CyberInvest.Agent.Version1;

/// <summary>
/// One entity. It and its parts are structs, so that writing many leaves no garbage.
/// </summary>
[MessagePackObject]
internal readonly record struct EntityV1
{
    [Key("Entity")]
    public required string Entity { get; init; }

    [Key("Start")]
    public required long Start { get; init; }

    [Key("Clock")]
    public required long Clock { get; init; }

    [Key("Intensity")]
    public required double Intensity { get; init; }

    [Key("Level")]
    public required double Level { get; init; }

    [Key("Spend")]
    public required double Spend { get; init; }

    [Key("Rate")]
    public required double Rate { get; init; }

    [Key("Attacks")]
    public required long Attacks { get; init; }

    [Key("SpendRecords")]
    public required long SpendRecords { get; init; }

    [Key("Recorded")]
    public required RecordedFiguresV1 Recorded { get; init; }

    [Key("Cluster")]
    public required EpisodeV1 Cluster { get; init; }

    [Key("Silence")]
    public required EpisodeV1 Silence { get; init; }

    [Key("Surplus")]
    public required EpisodeV1 Surplus { get; init; }

    [Key("Shortfall")]
    public required EpisodeV1 Shortfall { get; init; }
}

/// <summary>The figures just after the last attack or spend record.</summary>
[MessagePackObject]
internal readonly record struct RecordedFiguresV1
{
    [Key("Intensity")]
    public required double Intensity { get; init; }

    [Key("Level")]
    public required double Level { get; init; }

    [Key("Spend")]
    public required double Spend { get; init; }
}

/// <summary>
/// A stretch of time that may deserve an alert, with that alert while it is open.
/// </summary>
[MessagePackObject]
internal readonly record struct EpisodeV1
{
    [Key("Since")]
    public required long Since { get; init; }

    [Key("AttacksBefore")]
    public required long AttacksBefore { get; init; }

    [Key("RateBefore")]
    public required double RateBefore { get; init; }

    [Key("Score")]
    public required double Score { get; init; }

    [Key("Open")]
    public required AlertV1? Open { get; init; }
}
