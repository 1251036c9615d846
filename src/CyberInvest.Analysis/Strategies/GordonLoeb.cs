using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// Gordon and Loeb's static model: one purchase at the start, which works at once, never wears out
/// and costs nothing to rush.
/// </summary>
/// <param name="Investment">
/// The best purchase, in money; no more than the cap allows over the horizon.
/// </param>
/// <param name="NetBenefit">The loss that it avoids, less its price.</param>
/// <param name="Bound">
/// 1/e of the expected loss without it, which the best purchase never exceeds.
/// </param>
internal sealed record GordonLoeb(double Investment, double NetBenefit, double Bound)
{
    public static GordonLoeb Of(InvestmentModel model, StartingState start)
    {
        var (attacks, breach, economics) = model;
        var atStake =
            economics.MeanLoss * attacks.ExpectedAttacks(start.Intensity, economics.HorizonYears);
        double Surplus(double bought) =>
            (atStake * breach.Reduction(start.Level + bought)) - economics.UnitCost;
        var best = Math.Min(
            Surplus(0) > 0 ? Roots.OfFalling(Surplus) : 0,
            economics.MaxRate * economics.HorizonYears ?? double.MaxValue
        );
        var before = atStake * breach.Probability(start.Level);
        var after = atStake * breach.Probability(start.Level + best);
        return new(
            economics.UnitCost * best,
            before - after - (economics.UnitCost * best),
            before / Math.E
        );
    }
}
