using MessagePack;

namespace CyberInvest.Agent.Version1;

/// <summary>An alert, as it was when it opened.</summary>
[MessagePackObject]
internal sealed record AlertV1
{
    [Key("Id")]
    public required string Id { get; init; }

    [Key("Kind")]
    public required AlertKindV1 Kind { get; init; }

    [Key("State")]
    public required AlertStateV1 State { get; init; }

    [Key("Time")]
    public required DateTimeOffset Time { get; init; }

    [Key("Entity")]
    public required string Entity { get; init; }

    [Key("Since")]
    public required DateTimeOffset Since { get; init; }

    [Key("Attacks")]
    public required long Attacks { get; init; }

    [Key("ExpectedAttacks")]
    public required double ExpectedAttacks { get; init; }

    [Key("Intensity")]
    public required double Intensity { get; init; }

    [Key("Rate")]
    public required double Rate { get; init; }

    [Key("RateBefore")]
    public required double RateBefore { get; init; }

    [Key("TimesPerYear")]
    public required double TimesPerYear { get; init; }

    [Key("Threshold")]
    public required double? Threshold { get; init; }

    [Key("PeakIntensity")]
    public required double? PeakIntensity { get; init; }
}

internal enum AlertKindV1
{
    Cluster = 0,
    Silence = 1,
    Drift = 2,
}

internal enum AlertStateV1
{
    Opened = 0,
    Closed = 1,
}
