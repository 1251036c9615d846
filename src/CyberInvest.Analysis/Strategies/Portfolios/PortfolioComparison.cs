using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>
/// Every strategy for a portfolio, from one plan's start, on its grid and under its insurance.
/// Nothing here is simulated.
/// </summary>
internal sealed class PortfolioComparison
{
    private readonly Rival[] _rivals;

    /// <exception cref="SolverException">One of the strategies could not be found.</exception>
    public PortfolioComparison(PortfolioPlan plan)
    {
        Plan = plan;
        var attacks = plan.Portfolio.Attacks;
        var years = plan.Start.Years;
        var expected = attacks.Forecaster(years).ExpectedAttacks(attacks.InitialExcitation);
        MeanRate = expected.Sum / years;

        var none = plan.Schedule.WithoutInvestment();
        var constant = ConstantRateSearch.Best(plan.Schedule.Cells);
        var best = new Rival(plan.Schedule, plan.OpeningRates.Sum);
        _rivals =
        [
            new Rival(none, OpeningRate: 0),
            new Rival(constant, constant.RatesAt(0).Sum),
            PlannedForSteadyRates(threat => attacks.Threats[threat].Baseline),
            PlannedForSteadyRates(threat => expected[threat] / years),
            best,
            best,
        ];

        Reaction = ReactionExpansion.Of(plan);
        var hasClusters = attacks.Terms.Any(term => term.Jump > 0);
        var method = hasClusters ? ReactionMethod.Expansion : ReactionMethod.NoClusters;
        Gain = new GainSplit(
            Level: Math.Max(0, constant.NetBenefit - none.NetBenefit),
            Timing: Math.Max(0, plan.Schedule.NetBenefit - constant.NetBenefit),
            Reacting: new ReactionGain(Reaction.Gain, method)
        );
    }

    public PortfolioPlan Plan { get; }

    /// <summary>The attacks a year that <see cref="Strategy.PoissonMean"/> plans for.</summary>
    public double MeanRate { get; }

    /// <summary>How the policy's figures differ from those of the best fixed schedule.</summary>
    public ReactionEffect Reaction { get; }

    public GainSplit Gain { get; }

    /// <summary>For the policy, it is the schedule that it sets out on.</summary>
    public PortfolioSchedule this[Strategy strategy] => _rivals[(int)strategy].Schedule;

    public double OpeningRate(Strategy strategy) => _rivals[(int)strategy].OpeningRate;

    /// <summary>The best rates for steady attacks, valued under the true process.</summary>
    private Rival PlannedForSteadyRates(Func<int, double> attackRate)
    {
        var portfolio = Plan.Portfolio;
        var steady = portfolio with { Threats = [.. portfolio.Threats.Select(Steadied)] };
        var start = Plan.Start with { Excitation = steady.Attacks.InitialExcitation };
        var problem = new PlanProblem(steady, Plan.Insurance);
        var solution = OneGrid.Solve(problem, start, Plan.Schedule.Cells.Edges);
        var schedule = Plan.Schedule.WithRates(solution.Schedule.RatesAt);
        return new Rival(schedule, solution.OpeningRates.Sum());

        PortfolioThreat Steadied(PortfolioThreat threat, int index)
        {
            var attacks = new ThreatAttacks(attackRate(index))
            {
                Usual = portfolio.UsualRates[index],
            };
            return threat.HasFeed ? threat with { Attacks = attacks } : threat;
        }
    }

    private sealed record Rival(PortfolioSchedule Schedule, double OpeningRate);
}
