using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>What <c>max_rate</c>, or a portfolio's budget, costs.</summary>
/// <param name="MaxRate">The cap.</param>
/// <param name="UncappedBenefit">The best net benefit without it.</param>
/// <param name="UncappedRate">The opening rate without it.</param>
/// <param name="Cost">The net benefit given up.</param>
internal sealed record CapCost(
    double MaxRate,
    double UncappedBenefit,
    double UncappedRate,
    double Cost
)
{
    // Solving takes long where the level moves faster than this. It is the opening rate, in units
    // of 1/a per horizon, and the standard model has 9.
    private const double FastestSolved = 200;

    // Where reacting adds less than this share of the benefit, solving would add only error.
    private const double NegligibleReaction = 1e-4;

    /// <summary>Null when the model has no cap.</summary>
    public static CapCost? Of(Comparison capped)
    {
        var model = capped.Policy.Model;
        var start = capped.Start;
        if (model.Economics.MaxRate is not { } cap)
        {
            return null;
        }

        var uncapped = model with
        {
            Attacks = model.Attacks with { Initial = start.Intensity },
            Economics = model.Economics with { MaxRate = null, InitialLevel = start.Level },
        };
        var best = BestSchedule.Varying(uncapped);
        var rate = best.Rates[0];
        var reacting =
            capped.Gain.Reacting.Value
            + ReactionGain.Expansion(best)
            - ReactionGain.Expansion(capped[Strategy.FixedSchedule]);

        var speed = rate * uncapped.Economics.HorizonYears * uncapped.Breach.A;
        var isWorthSolving =
            reacting > NegligibleReaction * best.NetBenefit && speed < FastestSolved;
        if (isWorthSolving && TrySolve(uncapped) is { } policy)
        {
            reacting = ReactionGain.Of(policy, time: 0, best).Value;
            rate = policy.Rate(time: 0, start.Intensity, start.Level);
        }

        var cappedBenefit = capped.NetBenefit(Strategy.Optimal);
        var benefit = Math.Max(best.NetBenefit + reacting, cappedBenefit);
        return new CapCost(cap, benefit, rate, Cost: benefit - cappedBenefit);
    }

    /// <summary>
    /// A cap can be all that keeps a model within the solver's reach. The expansion then stands.
    /// </summary>
    private static Policy? TrySolve(InvestmentModel model) =>
        Solvable.OrNull(() => HjbSolver.Solve(model));
}
