using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>The price at which an offer ties with the best of the other choices.</summary>
/// <param name="Premium">That price for the first year, as a yearly rate.</param>
/// <param name="Loading">That loading, where a loading sets the price.</param>
internal sealed record BreakEven(double Premium, double? Loading);

/// <summary>One offer of insurance, under the plan that is best with it.</summary>
/// <param name="Offer">Its terms.</param>
/// <param name="Total">The total over the horizon.</param>
/// <param name="Premium">Its price in the first year, as a yearly rate.</param>
/// <param name="ExpectedPayout">What it is expected to pay in that year, as a yearly rate.</param>
/// <param name="Rival">The best of the other choices, which may be no insurance.</param>
/// <param name="BreakEven">Null if it would lose to its rival even for free.</param>
internal sealed record OfferComparison(
    InsuranceOffer Offer,
    double Total,
    double Premium,
    double ExpectedPayout,
    InsuranceOffer Rival,
    BreakEven? BreakEven
)
{
    // At this loading the cover is free.
    private const double Free = -1;

    // The total is nearly straight in the loading, so the secant method needs about three steps.
    private const int MaxSteps = 12;
    private const double LoadingTolerance = 1e-3;

    /// <summary>No insurer would sell this if it believed the model's losses.</summary>
    public bool IsBelowExpectedPayout => Premium < ExpectedPayout;

    /// <summary>Every offer of the file, in its order.</summary>
    public static IReadOnlyList<OfferComparison> AllOf(InsurancePlans plans) =>
        [.. plans.Plans.Skip(1).Select(plan => Of(plan, plans))];

    private static OfferComparison Of(PortfolioPlan plan, InsurancePlans plans)
    {
        var offer = plan.Insurance;
        var rival = plans.Plans.Where(other => other != plan).MinBy(other => other.Total)!;
        var payout = YearlyPayout(plan);
        var breakEven = offer.Loading is { } loading
            ? BreakEvenLoading(plan, loading, rival.Total)
            : BreakEvenPremium(plan, rival.Total);
        var premium = offer.PremiumFor(payout);
        return new OfferComparison(offer, plan.Total, premium, payout, rival.Insurance, breakEven);
    }

    private static double YearlyPayout(PortfolioPlan plan)
    {
        var year = plan.FirstYear;
        var payouts = plan.Portfolio.Threats.Select(
            (threat, index) => year.Incidents[index] * plan.Insurance.MeanPayout(threat.Loss)
        );
        return payouts.Sum() / year.Years;
    }

    /// <summary>A fixed premium does not change what is best to buy, so this is exact.</summary>
    private static BreakEven? BreakEvenPremium(PortfolioPlan plan, double rivalTotal)
    {
        var margin = (rivalTotal - plan.Total) / plan.Schedule.DiscountedYears;
        var premium = plan.Insurance.Premium + margin;
        return premium >= 0 ? new BreakEven(premium, Loading: null) : null;
    }

    /// <summary>A higher loading makes prevention worth more, so each one needs its plan.</summary>
    private static BreakEven? BreakEvenLoading(
        PortfolioPlan plan,
        double loading,
        double rivalTotal
    )
    {
        var previousLoading = Free;
        var previous = PlanAt(Free);
        if (previous.Total > rivalTotal)
        {
            return null;
        }

        var current = plan;
        for (var step = 0; step < MaxSteps; step++)
        {
            var slope = (current.Total - previous.Total) / (loading - previousLoading);
            var change = (rivalTotal - current.Total) / slope;
            if (!double.IsFinite(change) || Math.Abs(change) < LoadingTolerance)
            {
                break;
            }

            previousLoading = loading;
            previous = current;
            loading = Math.Max(Free, loading + change);
            current = PlanAt(loading);
        }

        return new BreakEven((1 + loading) * YearlyPayout(current), loading);

        PortfolioPlan PlanAt(double tried) =>
            Planner.Plan(plan.Portfolio, plan.Insurance with { Loading = tried }, plan.Start);
    }
}
