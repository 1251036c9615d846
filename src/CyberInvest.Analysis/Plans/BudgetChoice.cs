using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>What one size of budget brings, with the plan's insurance.</summary>
/// <param name="Cap">The yearly rate that the costs never exceed; null for none.</param>
/// <param name="Cost">The first year's cost.</param>
/// <param name="ExpectedLoss">The first year's expected loss, before insurance.</param>
/// <param name="Total">The total over the horizon.</param>
internal sealed record BudgetChoice(double? Cap, double Cost, double ExpectedLoss, double Total)
{
    // Caps, as multiples of a budget that binds, or else of the plan's cost in the first year.
    private static readonly double[] AroundBudget = [0, 0.5, 0.75, 1.25, 1.5, 2];
    private static readonly double[] BelowFreeCost = [0, 0.25, 0.5, 0.75, 1];

    // Multiples of the first year's cost with no cap.
    private static readonly double[] Overspending = [1.25, 1.5];

    // A cap that adds less than this share to the money at stake changes nothing.
    private const double NegligibleShare = 1e-6;

    /// <summary>Whether this is the plan itself.</summary>
    public bool IsPlan { get; init; }

    /// <summary>Whether it buys more than pays: the plan with no cap, scaled up.</summary>
    public bool IsOverspent { get; init; }

    /// <summary>Whether the portfolio's budget holds a plan back at any time.</summary>
    public static bool IsHeldBack(PortfolioPlan plan)
    {
        if (plan.Portfolio.Economics.Budget is not { } budget)
        {
            return false;
        }

        return budget == 0
            || plan.BudgetShadowPrice * budget > NegligibleShare * plan.Schedule.Stake;
    }

    /// <summary>The plan and other budgets around it, from the smallest to the largest.</summary>
    /// <exception cref="SolverException">One of the plans could not be found.</exception>
    public static IReadOnlyList<BudgetChoice> Around(PortfolioPlan plan)
    {
        var budget = plan.Portfolio.Economics.Budget;
        var isHeldBack = IsHeldBack(plan);
        var free = isHeldBack ? WithCap(plan, cap: null) : plan;
        var freeCost = free.FirstYear.Cost / free.FirstYear.Years;
        var caps = BelowFreeCost.Select(share => share * freeCost);
        if (isHeldBack && budget > 0)
        {
            caps = AroundBudget.Select(share => share * budget.Value);
        }

        double[] others = [.. caps.Where(cap => cap != budget && freeCost > 0)];
        var capped = new PortfolioPlan[others.Length];
        ParallelWork.Run(others.Length, i => capped[i] = WithCap(plan, others[i]), progress: null);

        List<BudgetChoice> choices = [.. capped.Where(IsHeldBack).Select(Of)];
        choices.Add(Of(plan) with { IsPlan = true });
        if (isHeldBack)
        {
            choices.Add(Of(free));
        }
        else if (freeCost > 0)
        {
            choices.AddRange(Overspending.Select(multiple => Overspent(free.Schedule, multiple)));
        }

        return [.. choices.OrderBy(choice => choice.Cap ?? double.PositiveInfinity)];
    }

    private static PortfolioPlan WithCap(PortfolioPlan plan, double? cap)
    {
        var economics = plan.Portfolio.Economics with { Budget = cap };
        var portfolio = plan.Portfolio with { Economics = economics };
        return Planner.Plan(portfolio, plan.Insurance, plan.Start);
    }

    private static BudgetChoice Of(PortfolioPlan plan) =>
        Of(plan.Schedule, plan.Portfolio.Economics.Budget);

    private static BudgetChoice Of(PortfolioSchedule schedule, double? cap) =>
        new(cap, schedule.FirstYear.Cost, schedule.FirstYear.ExpectedLoss, schedule.Total);

    /// <summary>Spend grows with the rates, and the waste of haste with their square.</summary>
    private static BudgetChoice Overspent(PortfolioSchedule schedule, double multiple)
    {
        var year = schedule.FirstYear;
        var cost = multiple * year.Cost;
        var waste = year.Cost - year.Spend;
        var root = Math.Sqrt((year.Spend * year.Spend) + (4 * waste * cost));
        var factor = 2 * cost / (year.Spend + root);
        var scaled = schedule.WithRates(time =>
            SmallVector.Of([.. schedule.RatesAt(time).ToArray().Select(rate => factor * rate)])
        );
        return Of(scaled, cap: null) with { IsOverspent = true };
    }
}
