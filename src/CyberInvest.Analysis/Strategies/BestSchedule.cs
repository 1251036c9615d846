using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>
/// The best investment that does not look at the attacks. J is concave in the rates, so a local
/// best is the best.
/// </summary>
internal static class BestSchedule
{
    private const int MaxSteps = 2000;

    public static Schedule Constant(Outlook outlook, double level)
    {
        var rate =
            Slope(outlook, level, 0) > 0 ? Roots.OfFalling(rate => Slope(outlook, level, rate)) : 0;
        return Schedule.Constant(
            outlook,
            level,
            Math.Min(rate, outlook.Model.Economics.MaxRate ?? rate)
        );
    }

    /// <summary>
    /// Newton's method on all the rates at once, damped whenever a step fails to gain.
    /// </summary>
    public static Schedule Varying(Outlook outlook, double level)
    {
        var best = Constant(outlook, level);
        var damping = 0.0;
        for (var step = 0; step < MaxSteps; step++)
        {
            var (next, promised) = Improve(best, damping);
            if (promised <= 1e-13 * (Math.Abs(best.NetBenefit) + best.Cost))
            {
                return best;
            }

            (best, damping) =
                next.NetBenefit > best.NetBenefit
                    ? (next, damping < 1e-6 ? 0 : damping / 8)
                    : (best, Math.Max(4 * damping, 1e-3));
        }

        throw new SolverException(
            "The best fixed schedule could not be found. Check that the model's money figures are in one unit."
        );
    }

    /// <summary>dJ/dz for a constant rate.</summary>
    private static double Slope(Outlook outlook, double level, double rate)
    {
        var (_, breach, economics) = outlook.Model;
        var bought = 0.0;
        var stopped = 0.0;
        for (var cell = 0; cell < outlook.Cells.Length; cell++)
        {
            foreach (var (carry, attacks) in outlook.Exposures(cell))
            {
                stopped +=
                    attacks * breach.Reduction(carry.Level(level, rate)) * carry.Level(bought, 1);
            }

            level = outlook.Cells[cell].Level(level, rate);
            bought = outlook.Cells[cell].Level(bought, 1);
        }

        return (economics.MeanLoss * stopped)
            + (economics.TerminalSlope(level) * bought)
            - (economics.HorizonYears * (economics.UnitCost + (economics.AdjustmentCost * rate)));
    }

    /// <summary>
    /// One step of differential dynamic programming. Going backward, each cell's rate is chosen
    /// within its bounds against a parabola for the worth of the level it leaves; going forward,
    /// each also corrects for the change in the level it finds.
    /// </summary>
    private static (Schedule Next, double Promised) Improve(Schedule schedule, double damping)
    {
        var outlook = schedule.Outlook;
        var economics = schedule.Outlook.Model.Economics;
        var cap = economics.MaxRate ?? double.PositiveInfinity;
        var rates = new double[outlook.Cells.Length];
        var feedback = new double[outlook.Cells.Length];
        var slope = economics.TerminalSlope(schedule.Levels[^1]);
        var bend = Curvature.OfTerminalValue(economics, schedule.Levels[^1]);
        var promised = 0.0;
        for (var cell = rates.Length - 1; cell >= 0; cell--)
        {
            var worth = Expand(schedule, cell, slope, bend);
            var stiffness = worth.RateRate * (1 + damping);
            var wanted = schedule.Rates[cell] + (worth.Rate / stiffness);
            rates[cell] = Math.Clamp(wanted, 0, cap);
            var change = rates[cell] - schedule.Rates[cell];
            var gain = feedback[cell] = rates[cell] == wanted ? -worth.RateLevel / stiffness : 0;
            promised += change * (worth.Rate - (worth.RateRate * change / 2));
            slope =
                worth.Level
                + (gain * (worth.Rate - (worth.RateRate * change)))
                - (worth.RateLevel * change);
            bend = Math.Max(
                0,
                worth.LevelLevel + (gain * ((gain * worth.RateRate) + (2 * worth.RateLevel)))
            );
        }

        var level = schedule.Levels[0];
        for (var cell = 0; cell < rates.Length; cell++)
        {
            rates[cell] = Math.Clamp(
                rates[cell] + (feedback[cell] * (level - schedule.Levels[cell])),
                0,
                cap
            );
            level = outlook.Cells[cell].Level(level, rates[cell]);
        }

        return (new(outlook, schedule.Levels[0], rates), promised);
    }

    private static Parabola Expand(Schedule schedule, int cell, double slope, double bend)
    {
        var (_, breach, economics) = schedule.Outlook.Model;
        var whole = schedule.Outlook.Cells[cell];
        var rate = schedule.Rates[cell];
        var marginalCost = economics.UnitCost + (economics.AdjustmentCost * rate);
        var worth = new Parabola(
            0,
            -whole.Years * marginalCost,
            0,
            0,
            whole.Years * economics.AdjustmentCost
        ).Plus(whole, slope, bend);
        foreach (var (carry, attacks) in schedule.Outlook.Exposures(cell))
        {
            var level = carry.Level(schedule.Levels[cell], rate);
            var saving = economics.MeanLoss * attacks * breach.Reduction(level);
            worth = worth.Plus(carry, saving, saving * Curvature.OfReduction(breach, level));
        }

        return worth;
    }

    /// <summary>
    /// The first derivatives, and the negated second, of the worth from a cell on, in its opening
    /// level and its rate.
    /// </summary>
    private readonly record struct Parabola(
        double Level,
        double Rate,
        double LevelLevel,
        double RateLevel,
        double RateRate
    )
    {
        public Parabola Plus(Carry to, double slope, double bend) =>
            new(
                Level + (slope * to.Kept),
                Rate + (slope * to.Bought),
                LevelLevel + (bend * to.Kept * to.Kept),
                RateLevel + (bend * to.Kept * to.Bought),
                RateRate + (bend * to.Bought * to.Bought)
            );
    }
}
