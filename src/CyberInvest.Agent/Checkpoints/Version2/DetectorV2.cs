using MessagePack;

namespace CyberInvest.Agent.Version2;

/// <summary>What the alerts remember of one threat at one entity.</summary>
[MessagePackObject]
internal sealed record DetectorV2
{
    [Key("Threat")]
    public required string Threat { get; init; }

    [Key("Attacks")]
    public required long Attacks { get; init; }

    [Key("LastAttack")]
    public required long LastAttack { get; init; }

    [Key("LastArrival")]
    public required long LastArrival { get; init; }

    /// <summary>The faded attacks of each window, from the shortest.</summary>
    [Key("Counts")]
    public required double[] Counts { get; init; }

    [Key("Exposures")]
    public required double[] Exposures { get; init; }

    [Key("StepYears")]
    public required double StepYears { get; init; }

    [Key("Clusters")]
    public required EpisodeV2[] Clusters { get; init; }

    [Key("Silence")]
    public required EpisodeV2 Silence { get; init; }

    [Key("Drift")]
    public required EpisodeV2 Drift { get; init; }

    [Key("DriftSide")]
    public required int DriftSide { get; init; }

    [Key("ClusterDebt")]
    public required double ClusterDebt { get; init; }

    [Key("SilenceDebt")]
    public required double SilenceDebt { get; init; }

    [Key("ClusterDue")]
    public required long ClusterDue { get; init; }

    [Key("SilenceDue")]
    public required long SilenceDue { get; init; }
}

/// <summary>A stretch of one threat's attacks that may deserve an alert.</summary>
[MessagePackObject]
internal sealed record EpisodeV2
{
    [Key("Since")]
    public required long Since { get; init; }

    [Key("AttacksBefore")]
    public required long AttacksBefore { get; init; }

    [Key("NormalRate")]
    public required double NormalRate { get; init; }

    [Key("SpendRateBefore")]
    public required double SpendRateBefore { get; init; }

    [Key("Phase")]
    public required PhaseV2 Phase { get; init; }

    [Key("Ordinal")]
    public required long Ordinal { get; init; }

    [Key("PeakScore")]
    public required double PeakScore { get; init; }

    [Key("PeakRate")]
    public required double PeakRate { get; init; }

    [Key("EndingGap")]
    public required double EndingGap { get; init; }
}

internal enum PhaseV2
{
    Watched = 0,
    Open = 1,
    Told = 2,
}
