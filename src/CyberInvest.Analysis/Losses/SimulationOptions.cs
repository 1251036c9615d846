using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>How to simulate.</summary>
internal sealed record SimulationOptions
{
    public const int FewestYears = 1000;
    public const int UsualYears = 100_000;

    private const int AllCores = -1;

    /// <summary>
    /// Horizons to simulate. Default: <see cref="UsualYears"/>, or as many as about a second's work
    /// allows.
    /// </summary>
    public int? Years { get; init; }

    public ulong Seed { get; init; } = 1;

    public LossFamily Losses { get; init; }

    /// <summary>Follow the policy by the paper's Algorithm 2 instead of interpolating it.</summary>
    public bool NearestNode { get; init; }

    /// <summary>
    /// Whether to count attacks in steps of time. Default: when a horizon holds too many to draw.
    /// </summary>
    public bool? Stepped { get; init; }

    /// <summary>The error allowed in each step along the policy.</summary>
    public double Tolerance { get; init; } = FollowOptions.CoarseTolerance;

    /// <summary>The results are the same for any number. Default: all cores.</summary>
    public int Threads { get; init; } = AllCores;

    /// <summary>Told the share done, from any thread.</summary>
    public Action<double>? Progress { get; init; }
}
