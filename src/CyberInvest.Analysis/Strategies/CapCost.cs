using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>What <c>max_rate</c> costs.</summary>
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
    // The opening rate, in units of 1/a a horizon. The standard model has 9.
    private const double FastestSolved = 200;

    /// <summary>Null when the model has no cap.</summary>
    public static CapCost? Of(Comparison capped)
    {
        var model = capped.Policy.Model;
        var start = capped.Start;
        if (model.Economics.MaxRate is not { } cap)
        {
            return null;
        }

        var free = model with
        {
            Attacks = model.Attacks with { Initial = start.Intensity },
            Economics = model.Economics with { MaxRate = null, InitialLevel = start.Level },
        };
        var best = BestSchedule.Varying(new(free, start.Intensity), start.Level);
        var reacting =
            capped.Gain.Reacting.Value
            + ReactionGain.Expansion(best)
            - ReactionGain.Expansion(capped[Strategy.FixedSchedule]);
        var rate = best.Rates[0];

        // Where reacting adds next to nothing, solving again would add only error. Where the level
        // moves very fast, it would take long.
        if (
            reacting > 1e-4 * best.NetBenefit
            && rate * free.Economics.HorizonYears * free.Breach.A < FastestSolved
            && TrySolve() is { } policy
        )
        {
            reacting = ReactionGain.Of(policy, 0, best).Value;
            rate = policy.Rate(0, start.Intensity, start.Level);
        }

        var held = capped.NetBenefit(Strategy.Optimal);
        var benefit = Math.Max(best.NetBenefit + reacting, held);
        return new(cap, benefit, rate, benefit - held);

        // A cap can be all that keeps a model within the solver's reach. The expansion then stands.
        Policy? TrySolve()
        {
            try
            {
                return HjbSolver.Solve(free);
            }
            catch (SolverException)
            {
                return null;
            }
        }
    }
}
