using System.Runtime.CompilerServices;

namespace CyberInvest.Model;

/// <summary>What breaches and defence cost. All money is in <see cref="Unit"/>.</summary>
/// <param name="MeanLoss">η̄, the mean loss of one successful attack.</param>
/// <param name="AdjustmentCost">γ: investing at rate z wastes γz²/2 a year.</param>
/// <param name="Depreciation">ρ, the yearly rate at which the security level wears out.</param>
/// <param name="HorizonYears">T, the planning horizon.</param>
public sealed record Economics(
    double MeanLoss,
    double AdjustmentCost,
    double Depreciation,
    double HorizonYears
)
{
    /// <summary>The name of the money unit, used only in messages.</summary>
    public string Unit { get; init; } = "k$";

    /// <summary>δ, the price of one unit of security level.</summary>
    public double UnitCost { get; init; } = 1;

    /// <summary>The variance of one loss; null stands for η̄²/10.</summary>
    public double? LossVariance { get; init; }

    /// <summary>H₀, the security level at the start.</summary>
    public double InitialLevel { get; init; }

    /// <summary>w in U(h) = w·h^p, the worth of the level left at the horizon.</summary>
    public double TerminalWeight { get; init; } = 1;

    /// <summary>p in U(h) = w·h^p.</summary>
    public double TerminalExponent { get; init; } = 0.5;

    /// <summary>The most that may be invested per year; null for no cap.</summary>
    public double? MaxRate { get; init; }

    internal double VarianceOfLoss => LossVariance ?? MeanLoss * MeanLoss / 10;

    /// <summary>The cap on the rate, which is infinite where there is none.</summary>
    internal double RateLimit => MaxRate ?? double.PositiveInfinity;

    /// <summary>Whether U is a straight line, and so has no infinite slope at zero.</summary>
    internal bool HasLinearTerminalValue => TerminalWeight == 0 || TerminalExponent == 1;

    /// <summary>U(h).</summary>
    internal double TerminalValue(double level) =>
        TerminalWeight * Math.Pow(level, TerminalExponent);

    /// <summary>U′(h), infinite at zero unless U is linear.</summary>
    internal double TerminalSlope(double level)
    {
        if (TerminalWeight == 0)
        {
            return 0;
        }

        return TerminalWeight * TerminalExponent * Math.Pow(level, TerminalExponent - 1);
    }

    /// <summary>−U″(h). Zero or more.</summary>
    internal double TerminalCurvature(double level)
    {
        if (HasLinearTerminalValue)
        {
            return 0;
        }

        return (1 - TerminalExponent) * TerminalSlope(level) / level;
    }

    /// <summary>z* = (V_h − δ)⁺/γ, within the cap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double BestRate(double marginalValue) =>
        Math.Clamp((marginalValue - UnitCost) / AdjustmentCost, 0, RateLimit);

    /// <summary>δz + γz²/2, what investing at a rate costs per year.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Cost(double rate) => rate * (UnitCost + (AdjustmentCost * rate / 2));

    /// <summary>δ + γz, the slope of <see cref="Cost"/>.</summary>
    internal double MarginalCost(double rate) => UnitCost + (AdjustmentCost * rate);

    /// <summary>What an amount of level costs when it is bought with no haste.</summary>
    internal double Price(double amount) => UnitCost * amount;

    /// <summary>The level after investing at a constant rate.</summary>
    internal double LevelAfter(double level, double rate, double years) =>
        LevelStep.Over(years, Depreciation).Apply(level, rate);
}
