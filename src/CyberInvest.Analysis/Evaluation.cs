using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>One strategy over the horizon.</summary>
/// <param name="Strategy">Which.</param>
/// <param name="NetBenefit">
/// Loss avoided compared with level zero, less the cost, plus the worth of the level left.
/// </param>
/// <param name="Spend">∫z dt.</param>
/// <param name="Cost">∫(δz + γz²/2) dt: the spend with its adjustment cost.</param>
/// <param name="ExpectedLoss">E[L].</param>
/// <param name="LossDeviation">σ(L).</param>
/// <param name="Premium">E[L] + θσ(L).</param>
internal sealed record StrategyResult(
    Strategy Strategy,
    double NetBenefit,
    Estimate Spend,
    Estimate Cost,
    Estimate ExpectedLoss,
    Estimate LossDeviation,
    Estimate Premium
);

/// <summary>
/// The premium of someone who starts at a level, and then invests nothing or follows the policy.
/// </summary>
internal sealed record LevelPremium(double Level, double NoInvestment, Estimate Optimal);

/// <summary>
/// What a policy is worth from one state, beside the other strategies: benefits, losses and premia.
/// </summary>
internal sealed class Evaluation
{
    public const double UsualLoading = 0.3;

    /// <exception cref="InvalidDataException">The policy does not cover the start.</exception>
    public Evaluation(
        Policy policy,
        StartingState? start = null,
        double loading = UsualLoading,
        SimulationOptions? options = null
    )
    {
        Comparison = new(policy, start ?? StartingState.Of(policy.Model));
        Loading = loading;
        Simulation = new(Comparison, options ?? new());
        Strategies =
        [
            .. Enum.GetValues<Strategy>()
                .Select(strategy => Result(strategy, Simulation.Sizes.Variance)),
        ];
    }

    public Comparison Comparison { get; }

    public Simulation Simulation { get; }

    /// <summary>θ.</summary>
    public double Loading { get; }

    /// <summary>In the order of <see cref="Strategy"/>.</summary>
    public IReadOnlyList<StrategyResult> Strategies { get; }

    public GordonLoeb GordonLoeb => GordonLoeb.Of(Comparison.Policy.Model, Comparison.Start);

    /// <summary>
    /// The paper's bound on V, from just holding the level; null when the cap does not allow that.
    /// </summary>
    public double? LowerBound =>
        Comparison.Policy.Model is var model
        && model.Economics.Depreciation * Comparison.Start.Level > model.Economics.MaxRate
            ? null
            : model.LowerBound(0, Comparison.Start.Intensity, Comparison.Start.Level);

    /// <summary>
    /// A yearly loss divided among thousands of alerts has the right mean, but luck evens out as it
    /// never does in life.
    /// </summary>
    public bool HasNarrowLosses =>
        this[Strategy.None].LossDeviation.Value < 0.1 * this[Strategy.None].ExpectedLoss.Value;

    public StrategyResult this[Strategy strategy] => Strategies[(int)strategy];

    /// <summary>
    /// A strategy's figures for any variance of one loss, from the same simulation.
    /// </summary>
    public StrategyResult Result(Strategy strategy, double varianceOfOneLoss)
    {
        var (spend, cost, loss, deviation) =
            strategy != Strategy.Optimal && Comparison[strategy] is var plan
                ? (
                    new(plan.Spend),
                    new(plan.Cost),
                    new(plan.ExpectedLoss),
                    new Estimate(plan.LossVariance(varianceOfOneLoss)).Root()
                )
                : (
                    Simulation.Spend,
                    Simulation.Cost,
                    Simulation.ExpectedLoss,
                    Simulation.LossDeviation(varianceOfOneLoss)
                );
        return new(
            strategy,
            Comparison.NetBenefit(strategy),
            spend,
            cost,
            loss,
            deviation,
            loss.Plus(deviation.Times(Loading))
        );
    }

    /// <summary>
    /// Simulates again from each of a few round levels, with a twentieth of the horizons.
    /// </summary>
    public IReadOnlyList<LevelPremium> PremiaByLevel()
    {
        var options = Simulation.Options with
        {
            Years = Math.Max(Simulation.Years / 20, SimulationOptions.FewestYears),
            Progress = null,
        };
        return
        [
            .. GainCurves
                .RoundLevels(Comparison.Policy, 0, 0.5, 1, 2, 3, 5)
                .Select(level =>
                {
                    var from =
                        level == Comparison.Start.Level
                            ? this
                            : new(
                                Comparison.Policy,
                                Comparison.Start with
                                {
                                    Level = level,
                                },
                                Loading,
                                options
                            );
                    return new LevelPremium(
                        level,
                        from[Strategy.None].Premium.Value,
                        from[Strategy.Optimal].Premium
                    );
                }),
        ];
    }
}
