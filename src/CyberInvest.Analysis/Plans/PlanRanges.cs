using CyberInvest.Model;
using CyberInvest.Solver;
using MathNet.Numerics.Statistics;

namespace CyberInvest.Analysis;

/// <summary>The 5th and 95th percentiles of a figure over the draws.</summary>
internal readonly record struct LikelyRange(double Low, double High)
{
    public static LikelyRange Of(IEnumerable<double> draws)
    {
        // Hazen's rule puts each draw in the middle of its stratum, which is where it was drawn.
        double[] sorted = [.. draws.Order()];
        return new LikelyRange(
            SortedArrayStatistics.QuantileCustom(sorted, 0.05, QuantileDefinition.Hazen),
            SortedArrayStatistics.QuantileCustom(sorted, 0.95, QuantileDefinition.Hazen)
        );
    }
}

/// <summary>How one budget line depends on the file's intervals.</summary>
/// <param name="Cost">What the line would be if the true figures were known.</param>
/// <param name="BoughtShare">The share of draws in which it would not be empty.</param>
/// <param name="Return">The return on the line as planned; null for an empty line.</param>
/// <param name="PayingShare">The share of draws in which that return is at least 1.</param>
internal sealed record LineRange(
    LikelyRange Cost,
    double BoughtShare,
    LikelyRange? Return,
    double PayingShare
)
{
    /// <summary>Whether the line as planned pays even at the low end of its range.</summary>
    public bool PaysThroughout => Return?.Low >= 1;
}

/// <summary>What the intervals in a file leave open, from planning for draws of them all.</summary>
/// <param name="Intervals">How many figures are intervals.</param>
/// <param name="Draws">How many sets of figures were planned for.</param>
/// <param name="Cost">The range of the first year's whole cost.</param>
/// <param name="Lines">By control.</param>
internal sealed record PlanRanges(
    int Intervals,
    int Draws,
    LikelyRange Cost,
    IReadOnlyList<LineRange> Lines
)
{
    private const int MostDraws = 400;

    // With fewer, no draw would lie beyond the ends of a range.
    private const int FewestDraws = 40;

    /// <summary>Null where the file has no interval or no control.</summary>
    /// <exception cref="SolverException">One of the plans could not be found.</exception>
    public static PlanRanges? Of(PortfolioPlan plan, ulong seed, Action<double>? progress = null)
    {
        var figures = PortfolioFigure.IntervalsOf(plan.Portfolio);
        var controls = plan.Portfolio.Controls.Length;
        if (figures.Count == 0 || controls == 0)
        {
            return null;
        }

        var count = Math.Clamp(WhatIf.Affordable(plan), FewestDraws, MostDraws);
        double[][] shares =
        [
            .. figures.Select((_, i) => Strata(count, new SeededRandom(seed, (ulong)i))),
        ];
        var draws = new Draw[count];
        ParallelWork.Run(count, draw => draws[draw] = PlanFor(draw), progress);

        return new PlanRanges(
            figures.Count,
            count,
            LikelyRange.Of(draws.Select(draw => draw.Costs.Sum)),
            [.. Enumerable.Range(0, controls).Select(control => RangeOf(draws, control))]
        );

        Draw PlanFor(int draw)
        {
            var changed = plan.Portfolio;
            foreach (var (index, figure) in figures.Index())
            {
                changed = figure.SetTo(changed, figure.Value.Quantile(shares[index][draw]));
            }

            var whatIf = new WhatIf(plan, changed);
            var returns = Enumerable
                .Range(0, controls)
                .Select(control => ControlLine.StruckOut(whatIf.Planned, control))
                .Select(struckOut => ControlLine.ReturnOver(whatIf.Planned, struckOut));
            return new Draw(whatIf.Best.FirstYear.Costs, [.. returns]);
        }
    }

    /// <summary>
    /// Evenly spaced probabilities in a random order: one axis of a Latin hypercube.
    /// </summary>
    private static double[] Strata(int count, SeededRandom random)
    {
        double[] shares =
        [
            .. Enumerable.Range(0, count).Select(stratum => (stratum + 0.5) / count),
        ];
        Array.Sort(Array.ConvertAll(shares, _ => random.Uniform()), shares);
        return shares;
    }

    private static LineRange RangeOf(Draw[] draws, int control)
    {
        double[] costs = [.. draws.Select(draw => draw.Costs[control])];
        double[] returns = [.. draws.Select(draw => draw.Returns[control]).OfType<double>()];
        return new LineRange(
            LikelyRange.Of(costs),
            (double)costs.Count(cost => cost > 0) / draws.Length,
            returns.Length > 0 ? LikelyRange.Of(returns) : null,
            (double)returns.Count(value => value >= 1) / draws.Length
        );
    }

    private sealed record Draw(SmallVector Costs, double?[] Returns);
}
