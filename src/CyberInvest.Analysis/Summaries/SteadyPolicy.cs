using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>
/// The policy of someone who takes attacks to come steadily, at the rate that one of the Poisson
/// strategies plans for.
/// </summary>
internal sealed record SteadyPolicy(Strategy Strategy, Policy Policy)
{
    public double AttackRate => Policy.Model.Attacks.Baseline;

    /// <summary>
    /// One for each Poisson strategy that can be solved. Empty when attacks come steadily anyway.
    /// </summary>
    public static IReadOnlyList<SteadyPolicy> AllFor(Comparison comparison)
    {
        var model = comparison.Policy.Model;
        if (model.Attacks.Jump == 0)
        {
            return [];
        }

        SteadyPolicy?[] policies =
        [
            TrySolve(model, Strategy.PoissonBaseline, model.Attacks.Baseline),
            TrySolve(model, Strategy.PoissonMean, comparison.MeanRate),
        ];
        return [.. policies.OfType<SteadyPolicy>()];
    }

    private static SteadyPolicy? TrySolve(InvestmentModel model, Strategy strategy, double rate)
    {
        var steady = model with { Attacks = new AttackProcess(rate, model.Attacks.Decay, Jump: 0) };
        return Solvable.OrNull(() => new SteadyPolicy(strategy, HjbSolver.Solve(steady)));
    }
}
