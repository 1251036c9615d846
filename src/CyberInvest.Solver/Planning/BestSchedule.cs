using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>
/// The best investment that does not look at the attacks. J is concave in the rates, so a local
/// best is the best.
/// </summary>
/// <remarks>
/// <see cref="Planner"/> cannot take its place. A portfolio has no breach function of class 2 or
/// with b ≠ 1, and another grid would move the figures that `evaluate` has always given.
/// </remarks>
internal static class BestSchedule
{
    // Far more than any model in one money unit needs.
    private const int MaxSteps = 2000;

    // A gain below this share of the money at stake is lost in rounding.
    private const double NegligibleGain = 1e-13;

    // The damping rises after a failed step, and falls faster after a good one until it is gone.
    private const double FirstDamping = 1e-3;
    private const double NegligibleDamping = 1e-6;
    private const double DampingRise = 4;
    private const double DampingFall = 8;

    public static Schedule Constant(Outlook outlook, double level)
    {
        var rate = 0.0;
        if (Slope(outlook, level, rate: 0) > 0)
        {
            rate = Roots.OfFalling(trial => Slope(outlook, level, trial));
        }

        return Schedule.Constant(outlook, level, Math.Min(rate, outlook.Model.Economics.RateLimit));
    }

    /// <summary>The best schedule from the model's initial position.</summary>
    public static Schedule Varying(InvestmentModel model) =>
        Varying(new Outlook(model, model.Attacks.Initial), model.Economics.InitialLevel);

    /// <summary>
    /// Newton's method on all the rates at once, damped whenever a step fails to gain.
    /// </summary>
    public static Schedule Varying(Outlook outlook, double level)
    {
        var best = Constant(outlook, level);
        var damping = 0.0;
        for (var i = 0; i < MaxSteps; i++)
        {
            var step = new NewtonStep(best, damping);
            if (step.PromisedGain <= NegligibleGain * (Math.Abs(best.NetBenefit) + best.Cost))
            {
                return best;
            }

            var next = step.Take();
            if (next.NetBenefit > best.NetBenefit)
            {
                best = next;
                damping = damping < NegligibleDamping ? 0 : damping / DampingFall;
            }
            else
            {
                damping = Math.Max(DampingRise * damping, FirstDamping);
            }
        }

        throw new SolverException(
            "The best fixed schedule could not be found. "
                + "Check that the model's money figures are in one unit."
        );
    }

    /// <summary>dJ/dz for a constant rate.</summary>
    private static double Slope(Outlook outlook, double level, double rate)
    {
        var breach = outlook.Model.Breach;
        var economics = outlook.Model.Economics;

        // What one more unit of rate has added so far, to the level and to the attacks stopped.
        var extraLevel = 0.0;
        var extraStopped = 0.0;
        for (var cell = 0; cell < outlook.Cells.Length; cell++)
        {
            foreach (var (step, attacks) in outlook.Exposures(cell))
            {
                var reduction = breach.Reduction(step.Apply(level, rate));
                extraStopped += attacks * reduction * step.Apply(extraLevel, rate: 1);
            }

            level = outlook.Cells[cell].Apply(level, rate);
            extraLevel = outlook.Cells[cell].Apply(extraLevel, rate: 1);
        }

        return (economics.MeanLoss * extraStopped)
            + (economics.TerminalSlope(level) * extraLevel)
            - (economics.HorizonYears * economics.MarginalCost(rate));
    }
}
