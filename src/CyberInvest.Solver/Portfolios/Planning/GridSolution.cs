using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>The best schedule on one grid, with the proof of how near to the best it is.</summary>
internal sealed class GridSolution
{
    // A rate is small below these shares of its mean in the first year, its half cost and the
    // budget.
    private const double SmallShareOfMean = 0.1;
    private const double SmallShareOfHalfCost = 0.01;
    private const double SmallShareOfBudget = 0.1;

    public GridSolution(PlanCells cells)
    {
        Cells = cells;
        var problem = cells.Problem;
        PortfolioSchedule found;
        if (problem.CanInvest)
        {
            Search = new InteriorPointSearch(cells);
            Search.Run();
            found = new PortfolioSchedule(cells, Search.Best.Rates);
            Schedule = new PortfolioSchedule(cells, WithExactZeros(Search.Best));

            // The sweep's figure is far less sensitive to what is left of the search's error.
            MarginalValues = Array.ConvertAll(Search.Sweep.Slopes, slope => -slope);
        }
        else
        {
            found = new PortfolioSchedule(cells, new double[cells.Count * problem.Controls]);
            Schedule = found;
            MarginalValues = found.MarginalValues()[..problem.Controls];
        }

        OpeningRates = new double[problem.Controls];
        Markup = problem.BestRates(MarginalValues, OpeningRates);
        SetGapAndShadowPrice(found);
    }

    public PlanCells Cells { get; }

    /// <summary>Null where nothing can be bought.</summary>
    public InteriorPointSearch? Search { get; }

    public PortfolioSchedule Schedule { get; }

    /// <inheritdoc cref="PortfolioPlan.MarginalValues"/>
    public double[] MarginalValues { get; }

    public double[] OpeningRates { get; }

    /// <inheritdoc cref="PortfolioPlan.OpeningMarkup"/>
    public double Markup { get; }

    /// <inheritdoc cref="PortfolioPlan.OptimalityGap"/>
    public double Gap { get; private set; }

    /// <inheritdoc cref="PortfolioPlan.BudgetShadowPrice"/>
    public double ShadowPrice { get; private set; }

    /// <inheritdoc cref="PortfolioPlan.SmallRates"/>
    public SmallVector SmallRates()
    {
        var problem = Cells.Problem;
        var firstYear = Schedule.FirstYear;
        var rates = new SmallVector.Builder(problem.Controls);
        for (var control = 0; control < problem.Controls; control++)
        {
            // Where haste is very dear, every rate is small beside the half cost.
            var natural = Math.Min(problem.HalfCosts[control], 1 / problem.Hastes[control]);
            var least = Math.Min(
                SmallShareOfHalfCost * natural,
                SmallShareOfBudget * problem.Budget
            );
            var mean = firstYear.Spends[control] / firstYear.Years;
            rates[control] = Math.Max(least, SmallShareOfMean * mean);
        }

        return rates.Build();
    }

    /// <summary>
    /// The search stays off its bounds, so a rate that should be zero is only tiny.
    /// </summary>
    private double[] WithExactZeros(Iterate point)
    {
        var problem = Cells.Problem;
        var rates = new double[point.Rates.Length];
        for (var index = 0; index < rates.Length; index++)
        {
            var markup = 1 + point.BudgetPrices[index / problem.Controls];
            var ofHaste = markup * problem.Hastes[index % problem.Controls] * point.Rates[index];
            rates[index] = point.FloorPrices[index] > ofHaste ? 0 : point.Rates[index];
        }

        return rates;
    }

    /// <summary>
    /// The losses are convex, so they lie above their tangent at any schedule. The best rates
    /// against that tangent, which are found cell by cell, therefore bound the total from below.
    /// </summary>
    private void SetGapAndShadowPrice(PortfolioSchedule found)
    {
        var problem = Cells.Problem;
        var ofLevels = found.MarginalValues();
        var worths = new double[problem.Controls];
        var best = new double[problem.Controls];
        var gap = Schedule.Total - found.Total;
        for (var cell = 0; cell < Cells.Count; cell++)
        {
            var weight = Cells.DiscountedYears[cell];
            for (var control = 0; control < worths.Length; control++)
            {
                var index = (cell * worths.Length) + control;
                var ofRate = Cells.Steps[index].Bought * ofLevels[index + worths.Length];
                worths[control] = ofRate / weight;
            }

            ShadowPrice += weight * (problem.BestRates(worths, best) - 1);
            var rates = found.RatesIn(cell);
            var foundGain = Rows.Dot(worths, rates) - problem.CostRate(rates);
            var bestGain = Rows.Dot(worths, best) - problem.CostRate(best);
            gap += weight * (bestGain - foundGain);
        }

        Gap = Math.Max(0, gap);
    }
}
