using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>
/// What one way of investing gives over the horizon, from the model's initial state.
/// </summary>
/// <param name="NetBenefit">Loss avoided, less costs, plus the worth of the level left.</param>
/// <param name="Spend">The expected total invested.</param>
/// <param name="ExpectedLoss">The expected loss.</param>
/// <param name="Premium">The expected loss plus the loading times its standard deviation.</param>
public readonly record struct Outcome(
    double NetBenefit,
    double Spend,
    double ExpectedLoss,
    double Premium
);

/// <summary>A policy beside the two usual alternatives.</summary>
/// <param name="None">No further investment.</param>
/// <param name="Constant">The best constant rate.</param>
/// <param name="Optimal">
/// The policy. All but its net benefit is simulated, with a fixed seed.
/// </param>
public sealed record PolicyWorth(Outcome None, Outcome Constant, Outcome Optimal)
{
    /// <summary>Evaluates a policy, with the premium's loading θ.</summary>
    public static PolicyWorth Of(Policy policy, double loading = Evaluation.UsualLoading)
    {
        var evaluation = new Evaluation(policy, loading: loading);
        return new(
            Of(evaluation[Strategy.None]),
            Of(evaluation[Strategy.Constant]),
            Of(evaluation[Strategy.Optimal])
        );
    }

    private static Outcome Of(StrategyResult result) =>
        new(result.NetBenefit, result.Spend.Value, result.ExpectedLoss.Value, result.Premium.Value);
}
