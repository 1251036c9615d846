using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>
/// A plan's portfolio with other figures: what would be best then, and how the plan would fare.
/// Both are on the plan's own grid and under its insurance, so that small differences are real.
/// </summary>
internal sealed class WhatIf
{
    // The work of a cell, in multiplications, beyond that which grows with the controls.
    private const double WorkOfAnyCell = 2000;

    // Several seconds of one core.
    private const double WorkAllowed = 3e8;

    /// <exception cref="SolverException">The best schedule could not be found.</exception>
    public WhatIf(PortfolioPlan plan, Portfolio changed)
    {
        var problem = new PlanProblem(changed, plan.Insurance);
        var cells = new PlanCells(problem, plan.Start, [.. plan.Schedule.Edges]);
        var solution = new GridSolution(cells);
        var isOptimal = solution.Gap <= Planner.Limit.Value * solution.Schedule.Stake;
        if (!isOptimal)
        {
            throw new SolverException(
                $"{changed.FileName}: no plan could be found for some figures within its "
                    + "intervals. Narrow the widest of them."
            );
        }

        Best = solution.Schedule;
        OpeningRate = solution.OpeningRates.Sum();
        Planned = Best.WithRates(time => RatesCosting(plan.Schedule.CostRatesAt(time), problem));
    }

    public PortfolioSchedule Best { get; }

    /// <summary>That of <see cref="Best"/>, over all controls.</summary>
    public double OpeningRate { get; }

    /// <summary>The plan's money, given to the same controls at the same times.</summary>
    public PortfolioSchedule Planned { get; }

    /// <summary>What keeping to the plan would add to the total.</summary>
    public double Regret => Math.Max(0, Planned.Total - Best.Total);

    /// <summary>
    /// How many of these fit in a few seconds. It goes by size and not by the clock, so that the
    /// results are the same on every machine.
    /// </summary>
    public static int Affordable(PortfolioPlan plan)
    {
        double controls = plan.Portfolio.Controls.Length;
        double threats = plan.Portfolio.Threats.Length;
        var ofCell = WorkOfAnyCell + (controls * controls * (controls + threats));
        return (int)(WorkAllowed / (ofCell * plan.Schedule.Edges.Count));
    }

    /// <summary>Another half cost means another cost of haste, so it inverts z + γz²/2.</summary>
    private static SmallVector RatesCosting(SmallVector costs, PlanProblem problem)
    {
        var rates = new SmallVector.Builder(costs.Count);
        for (var control = 0; control < costs.Count; control++)
        {
            var root = Math.Sqrt(1 + (2 * problem.Hastes[control] * costs[control]));
            rates[control] = 2 * costs[control] / (1 + root);
        }

        return rates.Build();
    }
}
