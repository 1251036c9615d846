using System.Collections.Immutable;

namespace CyberInvest.Model;

/// <summary>A defence that money can buy.</summary>
/// <param name="Name">The user's text.</param>
/// <param name="HalfCost">The investment that delivers half of what it can ever stop.</param>
/// <param name="Depreciation">The yearly rate at which its level wears out.</param>
/// <param name="Stops">By threat's name, the largest share that it can prevent.</param>
internal sealed record Control(
    string Name,
    Uncertain HalfCost,
    double Depreciation,
    ImmutableDictionary<string, Uncertain> Stops
)
{
    public const double DefaultRolloutYears = 0.25;

    /// <summary>The time in which buying <see cref="HalfCost"/> would cost double.</summary>
    public double RolloutYears { get; init; } = DefaultRolloutYears;

    /// <summary>H₀, the level that is already in place.</summary>
    public double InitialLevel { get; init; }

    /// <summary>γ: investing at rate z wastes γz²/2 a year.</summary>
    public double AdjustmentCost => 2 * RolloutYears / HalfCost.Mean;

    /// <summary>z + γz²/2, what investing at a rate costs per year.</summary>
    public double Cost(double rate) => rate * (1 + (AdjustmentCost * rate / 2));

    /// <summary>The mean of its <c>stops</c> for a threat, or 0 if it has none.</summary>
    public double ShareStopped(string threat) =>
        Stops.TryGetValue(threat, out var share) ? share.Mean : 0;

    /// <summary>f, the share of a threat that gets past it at a level.</summary>
    public double ShareLetThrough(string threat, double level)
    {
        var stops = ShareStopped(threat);
        return 1 - stops + (stops / (1 + (level / HalfCost.Mean)));
    }
}
