namespace CyberInvest.Model;

/// <summary>A portfolio's horizon and money. All sums are in <see cref="Unit"/>.</summary>
/// <param name="HorizonYears">How far a plan looks ahead.</param>
internal sealed record PortfolioEconomics(double HorizonYears)
{
    public string Unit { get; init; } = "k$";

    /// <summary>A year's discount: money at time t is worth e^(−rate·t).</summary>
    public double DiscountRate { get; init; }

    /// <summary>The most that all controls together may cost a year; null for no cap.</summary>
    public double? Budget { get; init; }

    /// <summary>w in w·Σ H^p, the worth of the levels left at the horizon.</summary>
    public double TerminalWeight { get; init; }

    /// <summary>p in w·Σ H^p.</summary>
    public double TerminalExponent { get; init; } = 0.5;
}
