using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// How bad a year's losses can get. No cost of controls and no premium is in them.
/// </summary>
/// <param name="Mean">The expected loss, which is calculated.</param>
/// <param name="ValueAtRisk95">The loss that one year in 20 exceeds.</param>
/// <param name="ValueAtRisk99">The loss that one year in 100 exceeds.</param>
/// <param name="Curve">The exceedance curve, in order of rising loss.</param>
internal sealed record LossTail(
    double Mean,
    Estimate ValueAtRisk95,
    Estimate ValueAtRisk99,
    IReadOnlyList<Exceedance> Curve
);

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
