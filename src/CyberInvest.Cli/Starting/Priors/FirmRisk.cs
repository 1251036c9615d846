using CyberInvest.Model;
using CyberInvest.Text;
using static System.FormattableString;

namespace CyberInvest.Cli.Starting;

/// <summary>The firm that a starter is for.</summary>
/// <param name="Revenue">In dollars a year.</param>
/// <param name="Sector">A key of <see cref="PublishedFigures.Sectors"/>, or null.</param>
internal sealed record Firm(double Revenue, string? Sector)
{
    /// <summary>Dollars in the starter's unit, k$.</summary>
    public const double Unit = 1000;

    public double SectorFactor => Sector is null ? 1 : PublishedFigures.Sectors[Sector];

    /// <summary>The most that one incident is taken to cost: a year's revenue.</summary>
    public double MaxLoss => Revenue / Unit;
}

/// <summary>
/// How often a firm has an incident of any kind, and what one costs, by one report.
/// </summary>
/// <param name="Report">Its name and year.</param>
/// <param name="IncidentsPerYear">Over all threats.</param>
/// <param name="Loss">In k$.</param>
/// <param name="Derivation">How the frequency follows from the report.</param>
internal sealed record FirmRisk(
    string Report,
    double IncidentsPerYear,
    LossLaw Loss,
    string Derivation
)
{
    // Coalition gives means only. IRIS's losses spread about seven times their mean, but they
    // include far larger incidents than most claims are.
    private const double ClaimDeviationOverMean = 3;

    /// <summary>Why the frequency is not the report's own, or null if it is.</summary>
    public string? FrequencyGuess { get; init; }

    /// <summary>Why the loss is not the report's own, or null if it is.</summary>
    public string? LossGuess { get; init; }

    public double ExpectedLoss => IncidentsPerYear * Loss.Mean;

    public static FirmRisk Of(Firm firm, Basis basis) =>
        basis == Basis.Iris ? ByIris(firm) : ByCoalition(firm);

    private static FirmRisk ByIris(Firm firm)
    {
        var band = PublishedFigures.Iris(firm.Revenue);
        var loss = LossLaw.FromMedian(band.MedianLoss / Firm.Unit, band.Loss95 / Firm.Unit);
        return new FirmRisk(
            "Cyentia IRIS 2025",
            PublishedFigures.IrisChance * band.Factor * firm.SectorFactor,
            loss with
            {
                MaxLoss = firm.MaxLoss,
            },
            $"a typical firm's {Figures.Percent(PublishedFigures.IrisChance)} chance a year "
                + Invariant($"(a second-hand figure), times {band.Factor} for revenue {band.Name}")
                + SectorWords(firm)
        );
    }

    private static FirmRisk ByCoalition(Firm firm)
    {
        var band = PublishedFigures.Coalition(firm.Revenue);
        var mean = band.MeanLoss / Firm.Unit;
        var loss = LossLaw.FromMoments(mean, Math.Pow(ClaimDeviationOverMean * mean, 2));
        return new FirmRisk(
            "Coalition Cyber Claims Report 2025",
            band.ClaimsPerYear * firm.SectorFactor,
            loss with
            {
                MaxLoss = firm.MaxLoss,
            },
            Invariant($"{band.ClaimsPerYear} claims a year for revenue {band.Name}")
                + SectorWords(firm)
        )
        {
            FrequencyGuess = firm.Sector is null
                ? null
                : "Coalition 2025, with a sector factor borrowed from IRIS",
            LossGuess = "the mean is from Coalition 2025, which gives no variance",
        };
    }

    private static string SectorWords(Firm firm) =>
        firm.Sector is null
            ? ""
            : Invariant($", times {firm.SectorFactor} for {firm.Sector} (IRIS 2025)");
}
