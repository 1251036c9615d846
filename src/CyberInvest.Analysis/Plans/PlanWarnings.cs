using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Analysis;

/// <summary>Reasons not to take a plan at face value.</summary>
internal static class PlanWarnings
{
    // A wave may hold several times the usual attacks, but hardly this many times for a whole log.
    private const double FarFromUsual = 10;

    // The model's own rate follows a wave, so it should stay much nearer to the count than that.
    private const double FarFromExpected = 2;

    // A difference within this many Poisson deviations may be chance.
    private const double DeviationsOfChance = 4;

    /// <summary>One for each quote that is below its expected payout.</summary>
    public static IEnumerable<Warning> OfInsurance(PlanAnalysis analysis)
    {
        var unit = analysis.Portfolio.Economics.Unit;
        return analysis
            .Offers.Where(compared => compared.IsBelowExpectedPayout)
            .Select(compared => new Warning(
                "cheap_insurance",
                $"The offer '{SafeText.Line(compared.Offer.Name)}' costs "
                    + $"{Figures.Money(compared.Premium, unit)} a year, and the model expects it "
                    + $"to pay out {Figures.Money(compared.ExpectedPayout, unit)}. Insurers charge "
                    + "more than they pay, so your losses are probably too heavy, or the cover is "
                    + "narrower than it seems. Check both before you buy it."
            ));
    }

    /// <summary>One for each threat whose attacks in the log the model does not describe.</summary>
    public static IEnumerable<Warning> OfLog(Portfolio portfolio, LogState log)
    {
        var clocks = portfolio.Attacks.ClockYears(log.Start, log.Time);
        foreach (var (index, threat) in portfolio.Threats.Index())
        {
            var attacks = log.Attacks[index];
            var seen =
                $"The log has {Figures.Count(attacks, "attack")} of '{SafeText.Line(threat.Name)}'";
            if (!threat.HasFeed)
            {
                if (attacks > 0)
                {
                    yield return Unfitted(seen);
                }

                continue;
            }

            var usual = portfolio.UsualRates[index] * clocks[index];
            var isFar =
                AreApart(attacks, log.Expected[index], FarFromExpected)
                || IsFarFromUsual(attacks, usual, portfolio.Attacks.BranchingRatio);
            if (isFar && threat.FollowsFeed > 0)
            {
                var span = Durations.Describe(new TimeSpan(log.Time - log.Start));
                yield return Mismatch($"{seen} in {span}", usual);
            }
        }
    }

    /// <summary>
    /// Attacks come in clusters, so it is the clusters that must be too many or few.
    /// </summary>
    private static bool IsFarFromUsual(long attacks, double usual, double branchingRatio)
    {
        // Beyond this, the clusters are the slow wander of a fitted rate and not bursts.
        const double LargestBurst = 10;

        var cluster = Math.Min(LargestBurst, 1 / (1 - branchingRatio));
        return AreApart(attacks / cluster, usual / cluster, FarFromUsual);
    }

    private static bool AreApart(double first, double second, double factor)
    {
        var larger = Math.Max(first, second);
        var smaller = Math.Min(first, second);
        return larger > factor * smaller
            && larger - smaller > DeviationsOfChance * Math.Sqrt(larger);
    }

    private static Warning Unfitted(string seen) =>
        new(
            "not_fitted",
            $"{seen}, but that threat has no attacks table, so its incidents keep a steady rate. "
                + $"To make them follow the log, run `fit` with {SettingName.Base}."
        );

    private static Warning Mismatch(string seen, double usual) =>
        new(
            "rate_mismatch",
            $"{seen}, where about {Figures.Rounded(usual, digits: 2)} are usual for the model, and "
                + "its clustering does not explain that. The plan takes the difference for a "
                + "change in the threat. If this is another feed, or only a part of it, the budget "
                + $"is wrong: run `fit` on this log with {SettingName.Base}."
        );
}
