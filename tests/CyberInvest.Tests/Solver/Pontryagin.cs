using CyberInvest.Model;

namespace CyberInvest.Tests.Solver;

/// <summary>
/// The exact answer when β = 0, by shooting on Pontryagin's conditions. It shares no code with the
/// solver's scheme.
/// </summary>
internal static class Pontryagin
{
    private const int Steps = 4000;

    public static (double Value, double Rate) Solve(
        InvestmentModel model,
        double time,
        double intensity,
        double level
    )
    {
        var low = 0.0;
        var high = 1e6;
        for (var i = 0; i < 70; i++)
        {
            var middle = (low + high) / 2;
            var end = Shoot(model, time, intensity, level, middle);
            (low, high) =
                end[1] < model.Economics.TerminalSlope(Math.Max(end[0], 0))
                    ? (middle, high)
                    : (low, middle);
        }

        var last = Shoot(model, time, intensity, level, high);
        return (last[2] + model.Economics.TerminalValue(last[0]), Rate(model.Economics, high));
    }

    private static double Rate(Economics economics, double price) =>
        Math.Min(
            Math.Max(price - economics.UnitCost, 0) / economics.AdjustmentCost,
            economics.MaxRate ?? double.MaxValue
        );

    /// <summary>
    /// The level, its shadow price and the benefit at the horizon, by the midpoint rule.
    /// </summary>
    private static double[] Shoot(
        InvestmentModel model,
        double time,
        double intensity,
        double level,
        double price
    )
    {
        var (attacks, breach, economics) = model;
        var step = (economics.HorizonYears - time) / Steps;
        (double, double, double) Slopes(double t, double h, double p)
        {
            var rate = Rate(economics, p);
            var loss = economics.MeanLoss * attacks.Decayed(intensity, t);
            return (
                rate - (economics.Depreciation * h),
                (economics.Depreciation * p) - (loss * breach.Reduction(h)),
                (loss * (breach.Vulnerability - breach.Probability(h))) - economics.Cost(rate)
            );
        }

        var benefit = 0.0;
        for (var i = 0; i < Steps; i++)
        {
            var (dh, dp, _) = Slopes(i * step, level, price);
            (dh, dp, var db) = Slopes(
                (i + 0.5) * step,
                level + (step * dh / 2),
                price + (step * dp / 2)
            );
            level = level + (step * dh);
            price = price + (step * dp);
            benefit = benefit + (step * db);
        }

        return [level, price, benefit];
    }
}
