using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>The best schedule for a portfolio on its forecast, under one insurance offer.</summary>
internal sealed class PortfolioPlan
{
    public PortfolioPlan(Refinement refinement)
    {
        var solution = refinement.Solution;
        Portfolio = solution.Cells.Problem.Portfolio;
        Insurance = solution.Cells.Problem.Offer;
        Start = solution.Cells.Start;
        Schedule = solution.Schedule;
        OpeningRates = SmallVector.Of(solution.OpeningRates);
        MarginalValues = SmallVector.Of(solution.MarginalValues);
        OpeningMarkup = solution.Markup;
        BudgetShadowPrice = solution.ShadowPrice;
        SmallRates = solution.SmallRates();
        OptimalityGap = solution.Gap;
        Error = refinement.Error;
    }

    public Portfolio Portfolio { get; }

    public InsuranceOffer Insurance { get; }

    public PlanStart Start { get; }

    /// <summary>The paths of the rates, levels and costs, and the way to other schedules.</summary>
    public PortfolioSchedule Schedule { get; }

    /// <inheritdoc cref="PortfolioSchedule.Total"/>
    public double Total => Schedule.Total;

    /// <inheritdoc cref="PortfolioSchedule.FirstYear"/>
    public PeriodFigures FirstYear => Schedule.FirstYear;

    /// <summary>
    /// z of each control at the very start, rather than its mean in the first cell.
    /// </summary>
    public SmallVector OpeningRates { get; }

    /// <summary>
    /// By control, what one more unit of level at the start would take off the total. A control is
    /// bought at the start exactly when this is above <see cref="OpeningMarkup"/>.
    /// </summary>
    public SmallVector MarginalValues { get; }

    /// <summary>What the last unit spent at the start returns. It is 1 under budget.</summary>
    public double OpeningMarkup { get; }

    /// <summary>What one more unit of budget in every year would take off the total.</summary>
    public double BudgetShadowPrice { get; }

    /// <summary>
    /// By control, a rate too small to matter. The error in any smaller rate is stated as a share
    /// of this.
    /// </summary>
    public SmallVector SmallRates { get; }

    /// <summary>No schedule on this grid has a total that is lower by more than this sum.</summary>
    public double OptimalityGap { get; }

    /// <summary>
    /// The change from a grid half as fine, which is usually three times the true error. Its value
    /// covers the total and includes the optimality gap. Its rate is the worst among the opening
    /// rates and the first year's costs and incidents.
    /// </summary>
    public SolveError Error { get; }
}
