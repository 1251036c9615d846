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
    public static GordonLoeb Of(InvestmentModel model, Position start)
    {
        var (attacks, breach, economics) = model;
        var atStake =
            economics.MeanLoss * attacks.ExpectedAttacks(start.Intensity, economics.HorizonYears);

        var wanted = MarginalGain(0) > 0 ? Roots.OfFalling(MarginalGain) : 0;
        var bought = Math.Min(wanted, economics.RateLimit * economics.HorizonYears);
        var price = economics.Price(bought);

        var lossBefore = atStake * breach.Probability(start.Level);
        var lossAfter = atStake * breach.Probability(start.Level + bought);
        return new GordonLoeb(
            price,
            NetBenefit: lossBefore - lossAfter - price,
            Bound: lossBefore / Math.E
        );

        double MarginalGain(double amount) =>
            (atStake * breach.Reduction(start.Level + amount)) - economics.UnitCost;
    }
}
