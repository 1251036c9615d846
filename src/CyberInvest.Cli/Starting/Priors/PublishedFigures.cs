namespace CyberInvest.Cli.Starting;

/// <summary>The report that a starter's frequency and losses come from.</summary>
internal enum Basis
{
    Iris,
    Coalition,
}

/// <summary>A row of Cyentia's IRIS 2025. Money is in 2024 dollars.</summary>
/// <param name="Name">Its range of revenue, in words.</param>
/// <param name="Below">The revenue at which the next row begins.</param>
/// <param name="Factor">Its chance of an incident, against a typical firm's.</param>
/// <param name="MedianLoss">Of one incident.</param>
/// <param name="Loss95">The 95th percentile of one incident.</param>
internal sealed record IrisBand(
    string Name,
    double Below,
    double Factor,
    double MedianLoss,
    double Loss95
);

/// <summary>A row of Coalition's Cyber Claims Report 2025. Money is in dollars.</summary>
/// <param name="Name">Its range of revenue, in words.</param>
/// <param name="Below">The revenue at which the next row begins.</param>
/// <param name="ClaimsPerYear">For one insured firm.</param>
/// <param name="MeanLoss">Of one claim.</param>
internal sealed record CoalitionBand(
    string Name,
    double Below,
    double ClaimsPerYear,
    double MeanLoss
);

/// <summary>
/// The published figures behind the starter. docs/figures.md gives their sources.
/// </summary>
internal static class PublishedFigures
{
    /// <summary>A typical firm's chance of a significant incident in a year (IRIS 2025).</summary>
    public const double IrisChance = 0.093;

    /// <summary>The average security budget, as a share of revenue (IANS 2024).</summary>
    public const double BudgetShare = 0.0069;

    private static readonly IrisBand[] IrisBands =
    [
        new("under $10M", 10e6, 0.60, 357e3, 9.1e6),
        new("$10M to $100M", 100e6, 0.67, 357e3, 9.1e6),
        new("$100M to $1B", 1e9, 0.80, 467e3, 12.3e6),
        new("$1B to $10B", 10e9, 1.20, 1.8e6, 61.8e6),
        new("$10B to $100B", 100e9, 2.49, 2.2e6, 266e6),
        new("over $100B", double.PositiveInfinity, 3.46, 2.2e6, 266e6),
    ];

    private static readonly CoalitionBand[] CoalitionBands =
    [
        new("under $25M", 25e6, 0.0107, 79e3),
        new("$25M to $100M", 100e6, 0.0399, 139e3),
        new("over $100M", double.PositiveInfinity, 0.0597, 228e3),
    ];

    /// <summary>
    /// Each sector's chance of an incident, against a typical firm's (IRIS 2025).
    /// </summary>
    public static IReadOnlyDictionary<string, double> Sectors { get; } =
        new SortedDictionary<string, double>(StringComparer.Ordinal)
        {
            ["administrative"] = 0.92,
            ["agriculture"] = 0.92,
            ["construction"] = 0.91,
            ["education"] = 1.60,
            ["entertainment"] = 0.94,
            ["financial"] = 1.44,
            ["healthcare"] = 1.34,
            ["hospitality"] = 1.15,
            ["information"] = 1.55,
            ["management"] = 1.08,
            ["manufacturing"] = 1.03,
            ["mining"] = 0.76,
            ["professional"] = 1.50,
            ["public"] = 1.34,
            ["real-estate"] = 0.93,
            ["retail"] = 1.19,
            ["trade"] = 0.97,
            ["transportation"] = 0.78,
            ["utilities"] = 0.62,
        };

    public static IrisBand Iris(double revenue) => IrisBands.First(band => revenue < band.Below);

    public static CoalitionBand Coalition(double revenue) =>
        CoalitionBands.First(band => revenue < band.Below);
}
