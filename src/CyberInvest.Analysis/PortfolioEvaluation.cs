using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>
/// What a portfolio's policy is worth beside the other strategies. Only the tails are simulated,
/// and no attack is ever drawn.
/// </summary>
/// <remarks>
/// Net benefits count as the plan does: discounted, weighted and insured. The other sums are plain
/// totals over the horizon, before insurance.
/// </remarks>
internal sealed class PortfolioEvaluation : IEvaluation
{
    private readonly LossDistribution[] _losses;

    /// <exception cref="SolverException">One of the strategies could not be found.</exception>
    public PortfolioEvaluation(PortfolioPlan plan, double loading, SimulationOptions options)
    {
        Plan = plan;
        Loading = loading;
        Options = options;
        Comparison = new PortfolioComparison(plan);

        var clustering = new IncidentClustering(Portfolio, plan.Start.Excitation, HorizonYears);
        var strategies = Enum.GetValues<Strategy>();
        var results = new StrategyResult[strategies.Length];
        _losses = new LossDistribution[strategies.Length];
        foreach (var (index, strategy) in strategies.Index())
        {
            var schedule = Comparison[strategy];
            var reaction = strategy == Strategy.Optimal ? Comparison.Reaction : default;
            var incidents = new HorizonIncidents(schedule, clustering, reaction);
            results[index] = ResultOf(strategy, reaction, incidents.LossVariance);

            // The first strategy sets the number of horizons, so that all have the same luck.
            var losses = incidents.SortedLosses(Options);
            Options = Options with { Years = losses.Length };
            _losses[index] = new LossDistribution(losses);
            options.Progress?.Invoke((index + 1.0) / strategies.Length);
        }

        Strategies = results;
    }

    public PortfolioPlan Plan { get; }

    public Portfolio Portfolio => Plan.Portfolio;

    public PortfolioComparison Comparison { get; }

    /// <summary>With the number of horizons that were simulated.</summary>
    public SimulationOptions Options { get; }

    public string Unit => Portfolio.Economics.Unit;

    public double HorizonYears => Plan.Start.Years;

    public Position Start =>
        new() { Excitation = Plan.Start.Excitation, Levels = Plan.Start.Levels };

    public double Loading { get; }

    public IReadOnlyList<StrategyResult> Strategies { get; }

    public GainSplit Gain => Comparison.Gain;

    public GordonLoeb GordonLoeb => StaticPurchases.Of(Holding);

    public double? LowerBound
    {
        get
        {
            var isOverBudget = Holding.CostRatesAt(0).Sum > Portfolio.Economics.Budget;
            return isOverBudget ? null : Holding.NetBenefit;
        }
    }

    /// <summary>The schedule that only replaces what wears out.</summary>
    private PortfolioSchedule Holding
    {
        get
        {
            var wear = Portfolio.Controls.Select(
                (control, index) => control.Depreciation * Plan.Start.Levels[index]
            );
            return Plan.Schedule.WithConstantRates(SmallVector.Of([.. wear]));
        }
    }

    public StrategyResult this[Strategy strategy] => Strategies[(int)strategy];

    public double OpeningRate(Strategy strategy) => Comparison.OpeningRate(strategy);

    public LossDistribution Losses(Strategy strategy) => _losses[(int)strategy];

    /// <summary>What the portfolio's budget costs; null when it has none.</summary>
    /// <exception cref="SolverException">The plan without it could not be found.</exception>
    public CapCost? CostOfBudget()
    {
        if (Portfolio.Economics.Budget is not { } budget)
        {
            return null;
        }

        var uncapped = Portfolio with { Economics = Portfolio.Economics with { Budget = null } };
        var free = Planner.Plan(uncapped, Plan.Insurance, Plan.Start);
        var capped = this[Strategy.Optimal].NetBenefit;
        var benefit = capped;
        if (BudgetChoice.IsHeldBack(Plan))
        {
            benefit = Math.Max(capped, free.Schedule.NetBenefit + ReactionExpansion.Of(free).Gain);
        }

        return new CapCost(budget, benefit, free.OpeningRates.Sum, Cost: benefit - capped);
    }

    private StrategyResult ResultOf(Strategy strategy, ReactionEffect reaction, double variance)
    {
        var schedule = Comparison[strategy];
        var loss = schedule.Whole.ExpectedLoss + reaction.Loss;
        var deviation = Math.Sqrt(variance);
        return new StrategyResult(
            strategy,
            schedule.NetBenefit + reaction.Gain,
            new Estimate(schedule.Whole.Spend + reaction.Spend),
            new Estimate(schedule.Whole.Cost + reaction.Cost),
            new Estimate(loss),
            new Estimate(deviation),
            Premium: new Estimate(loss + (Loading * deviation))
        );
    }
}
