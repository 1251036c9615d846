using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// How bad a year's losses can get. No cost of controls and no premium is in them.
/// </summary>
/// <param name="Mean">The expected loss, which is calculated.</param>
/// <param name="OnceIn">
/// For each of <see cref="ReturnPeriods"/>, the loss exceeded that often.
/// </param>
/// <param name="Curve">The exceedance curve, in order of rising loss.</param>
internal sealed record LossTail(
    double Mean,
    IReadOnlyDictionary<int, Estimate> OnceIn,
    IReadOnlyList<Exceedance> Curve
)
{
    /// <summary>Chances, each as one year in so many.</summary>
    public static IReadOnlyList<int> ReturnPeriods { get; } = [2, 5, 10, 20, 50, 100, 200, 1000];

    public Estimate ValueAtRisk95 => OnceIn[20];

    public Estimate ValueAtRisk99 => OnceIn[100];
}

/// <summary>The losses of one year under a fixed schedule.</summary>
/// <param name="Uninsured">The whole losses.</param>
/// <param name="Insured">What is left after the payouts; null without an offer.</param>
/// <param name="Offer">The offer that <paramref name="Insured"/> is for.</param>
/// <param name="SimulatedYears">How many years were drawn.</param>
internal sealed record YearRisk(
    LossTail Uninsured,
    LossTail? Insured,
    InsuranceOffer Offer,
    int SimulatedYears
);
