namespace CyberInvest.Solver.Version1;

/// <summary>Version 1 of the policy file. Users hold such files, so it never changes.</summary>
internal sealed record PolicyV1
{
    public required ModelV1 Model { get; init; }

    public required string Scheme { get; init; }

    public required double ValueError { get; init; }

    public required double RateError { get; init; }

    public required double MinIntensity { get; init; }

    public required double MaxIntensity { get; init; }

    public required double MaxLevel { get; init; }

    public required double[] YearsLeft { get; init; }

    public required double[] Levels { get; init; }

    public required double[] Intensities { get; init; }

    /// <summary>V at the nodes, indexed [years left][level][intensity].</summary>
    public required float[] Values { get; init; }

    /// <summary>V_h at the same nodes.</summary>
    public required float[] MarginalValues { get; init; }
}
