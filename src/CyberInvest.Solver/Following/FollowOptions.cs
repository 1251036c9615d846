namespace CyberInvest.Solver;

/// <summary>How a <see cref="PolicyFollower"/> follows its policy.</summary>
internal sealed record FollowOptions
{
    /// <summary>For advice, where the number of ticks must not show in the level.</summary>
    public const double FineTolerance = 1e-6;

    /// <summary>For estimates. It leaves under 0.01% in them, less than the solver does.</summary>
    public const double CoarseTolerance = 1e-3;

    /// <summary>The error allowed in a level, as a share of the money flowing in and out.</summary>
    public double Tolerance { get; init; } = FineTolerance;

    /// <summary>Whether the policy always looks a whole horizon ahead.</summary>
    public bool IsRolling { get; init; }

    /// <summary>
    /// Whether the rates are only advice, so that only reported spend raises a level.
    /// </summary>
    public bool IsSpendReported { get; init; }

    /// <summary>
    /// Whether the excitation does not fade, because it stands for a mean over time.
    /// </summary>
    public bool IsSteady { get; init; }
}
