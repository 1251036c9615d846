using CyberInvest.Model;

namespace CyberInvest.Tests.Solver;

internal sealed record ExactSolution(double Value, double Rate);

/// <summary>
/// The exact answer when β = 0, by shooting on Pontryagin's conditions. It shares no code with the
/// solver's scheme.
/// </summary>
internal static class Pontryagin
{
    private const int Steps = 4000;

    public static ExactSolution Solve(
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
            var end = Shoot(model, time, intensity, new State(level, Price: middle, Benefit: 0));
            if (end.Price < model.Economics.TerminalSlope(Math.Max(end.Level, 0)))
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        var last = Shoot(model, time, intensity, new State(level, Price: high, Benefit: 0));
        var value = last.Benefit + model.Economics.TerminalValue(last.Level);
        return new ExactSolution(value, Rate(model.Economics, high));
    }

    private static double Rate(Economics economics, double price) =>
        Math.Min(
            Math.Max(price - economics.UnitCost, 0) / economics.AdjustmentCost,
            economics.MaxRate ?? double.MaxValue
        );

    /// <summary>The state at the horizon, by the midpoint rule.</summary>
    private static State Shoot(InvestmentModel model, double time, double intensity, State state)
    {
        var step = (model.Economics.HorizonYears - time) / Steps;
        for (var i = 0; i < Steps; i++)
        {
            var openingIntensity = model.Attacks.Decayed(intensity, i * step);
            var middleIntensity = model.Attacks.Decayed(intensity, (i + 0.5) * step);
            var middle = state.After(step / 2, Slopes(model, openingIntensity, state));
            state = state.After(step, Slopes(model, middleIntensity, middle));
        }

        return state;
    }

    private static State Slopes(InvestmentModel model, double intensity, State state)
    {
        var (_, breach, economics) = model;
        var rate = Rate(economics, state.Price);
        var loss = economics.MeanLoss * intensity;
        var avoided = loss * (breach.Vulnerability - breach.Probability(state.Level));
        return new State(
            Level: rate - (economics.Depreciation * state.Level),
            Price: (economics.Depreciation * state.Price) - (loss * breach.Reduction(state.Level)),
            Benefit: avoided - economics.Cost(rate)
        );
    }

    /// <summary>The level, its shadow price, and the net benefit so far.</summary>
    private readonly record struct State(double Level, double Price, double Benefit)
    {
        public State After(double years, State slopes) =>
            new(
                Level + (years * slopes.Level),
                Price + (years * slopes.Price),
                Benefit + (years * slopes.Benefit)
            );
    }
}
