using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>
/// <see cref="GordonLoeb"/>'s static model with several controls: one purchase of each at the
/// start.
/// </summary>
internal sealed class StaticPurchases
{
    // The search stops when no level moves by this share of itself and its half cost.
    private const double Precision = 1e-7;

    // The loss is convex and each step is exact, so far fewer sweeps are needed.
    private const int MaxSweeps = 1000;

    private readonly PlanProblem _problem;
    private readonly LossCurve _curve;
    private readonly double[] _initial;
    private readonly double[] _levels;

    // By threat, the loss over the horizon with every level at zero.
    private readonly double[] _atStake;

    private StaticPurchases(PlanProblem problem, SmallVector levels, SmallVector losses)
    {
        _problem = problem;
        _curve = new LossCurve(problem);
        _initial = levels.ToArray();
        _levels = levels.ToArray();
        _curve.MoveTo(_initial);
        _atStake = [.. losses.ToArray().Select((loss, threat) => loss / _curve.Passing(threat))];
    }

    /// <param name="holding">The schedule that only replaces what wears out.</param>
    public static GordonLoeb Of(PortfolioSchedule holding)
    {
        var problem = holding.Cells.Problem;
        var levels = holding.Cells.Start.Levels;
        var search = new StaticPurchases(problem, levels, holding.Whole.ExpectedLosses);

        var most = problem.Budget * holding.Years;
        var investment = search.BuyAt(price: 1);
        if (investment > most)
        {
            var markup = Roots.OfFalling(extra => search.BuyAt(1 + extra) - most, Precision);
            investment = search.BuyAt(1 + markup);
        }

        var lossBefore = search._curve.Value(search._initial, search._atStake);
        var lossAfter = search._curve.Value(search._levels, search._atStake);
        return new GordonLoeb(investment, lossBefore - lossAfter - investment, lossBefore / Math.E);
    }

    /// <summary>Buys until one more unit saves no more than a price, and returns the sum.</summary>
    private double BuyAt(double price)
    {
        var largestMove = double.PositiveInfinity;
        for (var sweep = 0; sweep < MaxSweeps && largestMove > Precision; sweep++)
        {
            largestMove = 0;
            for (var control = 0; control < _levels.Length; control++)
            {
                largestMove = Math.Max(largestMove, Settle(control, price));
            }
        }

        return _levels.Zip(_initial, (level, initial) => level - initial).Sum();
    }

    /// <summary>
    /// With the other levels held, what one saves falls as (half cost + level)⁻².
    /// </summary>
    private double Settle(int control, double price)
    {
        var slopes = new double[_levels.Length];
        _curve.AddDerivatives(_levels, _atStake, slopes, []);

        var halfCost = _problem.HalfCosts[control];
        var old = _levels[control];
        var best = ((halfCost + old) * Math.Sqrt(-slopes[control] / price)) - halfCost;
        _levels[control] = Math.Max(best, _initial[control]);
        return Math.Abs(_levels[control] - old) / (halfCost + old);
    }
}
