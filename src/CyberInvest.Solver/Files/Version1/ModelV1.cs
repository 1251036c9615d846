namespace CyberInvest.Solver.Version1;

/// <summary>The model inside a version 1 policy file. It never changes.</summary>
internal sealed record ModelV1
{
    public required double Baseline { get; init; }

    public required double Decay { get; init; }

    public required double Jump { get; init; }

    public required double Initial { get; init; }

    /// <summary>1 for the power function, 2 for the exponential.</summary>
    public required double Class { get; init; }

    public required double Vulnerability { get; init; }

    public required double A { get; init; }

    /// <summary>Only class 1 has it.</summary>
    public required double? B { get; init; }

    public required double MeanLoss { get; init; }

    public required double AdjustmentCost { get; init; }

    public required double Depreciation { get; init; }

    public required double HorizonYears { get; init; }

    public required double UnitCost { get; init; }

    public required double? LossVariance { get; init; }

    public required double InitialLevel { get; init; }

    public required double TerminalWeight { get; init; }

    public required double TerminalExponent { get; init; }

    public required double? MaxRate { get; init; }

    public required string Unit { get; init; }

    public required IReadOnlyList<string> Where { get; init; }

    public required string? MinSeverity { get; init; }

    public required long? GroupTicks { get; init; }
}
