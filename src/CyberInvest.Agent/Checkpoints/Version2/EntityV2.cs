using CyberInvest.Agent.Version1;
using MessagePack;

namespace CyberInvest.Agent.Version2;

/// <summary>One entity.</summary>
[MessagePackObject]
internal sealed record EntityV2
{
    [Key("Entity")]
    public required string Entity { get; init; }

    [Key("Attacks")]
    public required long Attacks { get; init; }

    [Key("SpendRecords")]
    public required long SpendRecords { get; init; }

    [Key("Position")]
    public required PositionV2 Position { get; init; }

    /// <summary>Null where nothing can be bought.</summary>
    [Key("Plan")]
    public required PlanV2? Plan { get; init; }

    /// <summary>The position just after the last attack or spend record.</summary>
    [Key("Recorded")]
    public required PositionV2 Recorded { get; init; }

    [Key("Detectors")]
    public required DetectorV2[] Detectors { get; init; }

    [Key("OpenAlerts")]
    public required AlertV2[] OpenAlerts { get; init; }
}

/// <summary>Where an entity stands.</summary>
[MessagePackObject]
internal sealed record PositionV2
{
    [Key("Start")]
    public required long Start { get; init; }

    [Key("Time")]
    public required long Time { get; init; }

    [Key("YearsIntoPeriod")]
    public required double YearsIntoPeriod { get; init; }

    /// <summary>
    /// One number for each excited_by entry, in the portfolio's order, and then one for each threat
    /// that has none. A threat's first number includes its baseline.
    /// </summary>
    [Key("Excitation")]
    public required double[] Excitation { get; init; }

    [Key("Levels")]
    public required double[] Levels { get; init; }

    [Key("Rates")]
    public required double[] Rates { get; init; }

    [Key("Spends")]
    public required double[] Spends { get; init; }

    /// <summary>The full cost so far. Null once spend has been reported and not assumed.</summary>
    [Key("Cost")]
    public required double? Cost { get; init; }
}

/// <summary>The rates in force, and the state that was last planned from.</summary>
[MessagePackObject]
internal sealed record PlanV2
{
    /// <summary>The XXH3 hash of the file of the policy that made it.</summary>
    [Key("Policy")]
    public required ulong Policy { get; init; }

    [Key("BasisLevels")]
    public required double[] BasisLevels { get; init; }

    [Key("BasisExcitation")]
    public required double[] BasisExcitation { get; init; }

    [Key("BasisYears")]
    public required double BasisYears { get; init; }

    [Key("Rates")]
    public required double[] Rates { get; init; }

    [Key("Until")]
    public required long Until { get; init; }
}

/// <summary>An open alert, and the threat that it is about.</summary>
[MessagePackObject]
internal sealed record AlertV2
{
    [Key("Threat")]
    public required string? Threat { get; init; }

    [Key("Alert")]
    public required AlertV1 Alert { get; init; }
}
