using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Analysis;

/// <summary>Reasons not to take a plan at face value.</summary>
internal static class PlanWarnings
{
    // Real rates wander, and a smaller factor over a whole log moves the budget little.
    private const double FarFromUsual = 2;

    // If the model holds, a count varies about what it expected as a Poisson count does.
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
            var isFar = attacks > FarFromUsual * usual || usual > FarFromUsual * attacks;
            if (isFar && threat.FollowsFeed > 0 && !IsExplained(attacks, log.Expected[index]))
            {
                var span = Durations.Describe(new TimeSpan(log.Time - log.Start));
                yield return Mismatch($"{seen} in {span}", usual);
            }
        }
    }

    /// <summary>
    /// The model's own rate rises in a wave, so a true wave is no surprise to it.
    /// </summary>
    private static bool IsExplained(long attacks, double expected) =>
        Math.Abs(attacks - expected) <= DeviationsOfChance * Math.Sqrt(Math.Max(attacks, expected));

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
                + "its clustering does not explain that. The plan relies on the model's rates, so "
                + "its budget may be wrong. Check that this is the whole feed that the model was "
                + $"fitted to, or run `fit` on this log with {SettingName.Base}."
        );
}
