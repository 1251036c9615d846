using System.Text.Json;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Tests.Solver.Portfolios;

public sealed class PlannerTests
{
    private const double TotalTolerance = 0.001;
    private const double CostTolerance = 0.005;
    private const double RateTolerance = 0.01;

    private static readonly PlanOptions Fine = new() { Target = new SolveError(3e-5, 3e-4) };

    [Theory]
    [InlineData("paper")]
    [InlineData("register")]
    [InlineData("insured")]
    [InlineData("quiet")]
    [InlineData("campaign")]
    [InlineData("budget")]
    public void A_reference_portfolio_gets_its_independently_computed_plan(string name)
    {
        var expected = File.ReadLines(Paths.Data("reference/portfolio/expected.jsonl"))
            .Select(line => JsonElement.Parse(line))
            .Single(line => line.Text("model") == $"{name}.toml");
        var portfolio = ReferencePortfolio.Load(name);

        var plans = Planner.PlanEachOffer(portfolio);

        var plan = plans.Best;
        Assert.Equal(expected.Text("insurance"), plan.Insurance.Name);
        Near.Relative(expected.Number("total"), plan.Total, TotalTolerance);
        Near.Relative(expected.Number("cost"), plan.FirstYear.Cost, CostTolerance);
        Near.Relative(expected.Number("expected_loss"), plan.FirstYear.ExpectedLoss, CostTolerance);
        foreach (var (index, control) in portfolio.Controls.Index())
        {
            var line = expected.GetProperty("controls").GetProperty(control.Name);
            Near.Relative(line.Number("opening_rate"), plan.OpeningRates[index], RateTolerance);
            Near.Relative(line.Number("spend"), plan.FirstYear.Spends[index], CostTolerance);
            Near.Relative(line.Number("cost"), plan.FirstYear.Costs[index], CostTolerance);
        }

        foreach (var (index, threat) in portfolio.Threats.Index())
        {
            var incidents = expected.GetProperty("incidents").Number(threat.Name);
            Near.Relative(incidents, plan.FirstYear.Incidents[index], CostTolerance);
        }

        foreach (var total in expected.GetProperty("total_by_insurance").EnumerateObject())
        {
            var underOffer = plans.Plans.Single(other => other.Insurance.Name == total.Name);
            Near.Relative(total.Value.GetDouble(), underOffer.Total, TotalTolerance);
        }

        var idle = plans.Uninsured.Schedule.WithoutInvestment();
        var expectedIdle = expected.GetProperty("no_investment");
        Near.Relative(expectedIdle.Number("total"), idle.Total, TotalTolerance);
        Near.Relative(
            expectedIdle.Number("expected_loss"),
            idle.FirstYear.ExpectedLoss,
            CostTolerance
        );
    }

    [Theory]
    [InlineData(0.1, "loss = { low = 100000, high = 1000000 }", 40_400.128269457, 1e-6)]
    [InlineData(1, "max_loss = 100000", 8_896, 0.5)]
    [InlineData(1, "max_loss = 500000", 13_626, 0.5)]
    [InlineData(1, "max_loss = 1000000", 15_345, 0.5)]
    [InlineData(1, "max_loss = 5000000", 18_048, 0.5)]
    public void With_no_controls_the_expected_loss_is_that_of_riskquant_and_Bahnemann(
        double incidents,
        string line,
        double published,
        double halfOfLastDigit
    )
    {
        var median = Math.Exp(7);
        var bahnemann =
            $"loss = {{ median = {median}, p95 = {median * Math.Exp(2.4 * StandardNormal.Z95)} }}";
        var text = $"""
            [economics]
            horizon_years = 2
            [threats.only]
            incidents_per_year = {incidents}
            {line}
            {(line.StartsWith("loss", StringComparison.Ordinal) ? "" : bahnemann)}
            """;

        var plan = Planner.Plan(PortfolioFile.Parse(text, "outside.toml"));

        Assert.Equal(published, plan.FirstYear.ExpectedLoss, halfOfLastDigit);
        Assert.Equal(2 * published, plan.Total, 2 * halfOfLastDigit);
    }

    [Theory]
    [InlineData(0.64, 400)]
    [InlineData(0.9, 1e6)]
    [InlineData(0.5, 1.5)]
    public void As_haste_becomes_free_the_spend_is_that_of_Gordon_and_Loeb(double v, double loss)
    {
        var text = $$"""
            [economics]
            horizon_years = 1
            [threats.only]
            incidents_per_year = {{v}}
            loss = { mean = {{loss}}, variance = 1 }
            [controls.security]
            half_cost = 1
            depreciation = 0
            rollout_years = 1e-10
            stops = { only = 1 }
            """;

        var plan = Planner.Plan(PortfolioFile.Parse(text, "static.toml"));

        Near.Relative(Math.Max(0, Math.Sqrt(v * loss) - 1), plan.FirstYear.Spend, 0.001);
    }

    [Fact]
    public void The_papers_model_as_a_portfolio_gets_its_best_fixed_schedule()
    {
        var plan = Planner.Plan(ReferencePortfolio.Load("paper"), options: Fine);

        var best = BestSchedule.Varying(InvestmentModel.Standard);
        Near.Relative(best.NetBenefit, plan.Schedule.NetBenefit, 3e-5);
        Near.Relative(best.LevelAt(0.3), plan.Schedule.LevelsAt(0.3).Sum, 1e-4);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-3)]
    [InlineData(0.25)]
    [InlineData(100)]
    public void Random_portfolios_meet_the_optimality_conditions(double rolloutYears)
    {
        for (var seed = 0UL; seed < 6; seed++)
        {
            var portfolio = new RandomPortfolio(seed) { RolloutYears = rolloutYears }.Draw();

            var plan = Planner.Plan(portfolio);

            var plain = new PlainValuation(portfolio, plan.Schedule);
            Assert.Equal(plain.Total(), plan.Total, TotalTolerance * plan.Schedule.Stake);
            Assert.InRange(plan.OptimalityGap, 0, 1e-6 * plan.Schedule.Stake);
            AssertNoMoveOfMoneyPays(plan, plain);
        }
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e9)]
    public void The_money_unit_only_scales_a_plan(double money)
    {
        for (var seed = 0UL; seed < 12; seed++)
        {
            var rollout = Math.Pow(100, (seed % 4) - 2.0);
            var plan = Planner.Plan(new RandomPortfolio(seed) { RolloutYears = rollout }.Draw());

            var scaled = Planner.Plan(
                new RandomPortfolio(seed) { RolloutYears = rollout, Money = money }.Draw()
            );

            Near.Relative(money * plan.Total, scaled.Total, 1e-8);
            Near.Relative(money * plan.FirstYear.Cost, scaled.FirstYear.Cost, 1e-6);
            Near.Relative(money * plan.OpeningRates.Sum, scaled.OpeningRates.Sum, 1e-6);
        }
    }

    [Fact]
    public void The_stated_error_covers_the_distance_from_a_far_finer_plan()
    {
        for (var seed = 20UL; seed < 40; seed++)
        {
            var rollout = Math.Pow(10, (seed % 4) - 3.0);
            var portfolio = new RandomPortfolio(seed) { RolloutYears = rollout }.Draw();

            var plan = Planner.Plan(portfolio);

            var fine = Planner.Plan(portfolio, options: Fine);
            Assert.Equal(fine.Total, plan.Total, plan.Error.Value * plan.Schedule.Stake);
            for (var control = 0; control < portfolio.Controls.Length; control++)
            {
                var error = plan.Error.Rate;
                var floor = error * plan.SmallRates[control];
                Near.Relative(fine.OpeningRates[control], plan.OpeningRates[control], error, floor);
                Near.Relative(
                    fine.FirstYear.Costs[control],
                    plan.FirstYear.Costs[control],
                    error,
                    floor
                );
            }
        }
    }

    [Fact]
    public void A_control_that_stops_just_after_the_start_still_gets_its_opening_rate()
    {
        // With no wear and no terminal value, it pays only while L′ × years left is above 1.
        const string Text = """
            [economics]
            horizon_years = 1.002
            [threats.only]
            incidents_per_year = 1
            loss = { mean = 1, variance = 1 }
            [controls.security]
            half_cost = 1
            depreciation = 0
            rollout_years = 0.001
            stops = { only = 1 }
            """;
        var portfolio = PortfolioFile.Parse(Text, "brief.toml");

        var plan = Planner.Plan(portfolio);

        // The rate falls straight to 0 at t = γz, so z solves γz = 0.002 − γz², to first order.
        var haste = portfolio.Controls[0].AdjustmentCost;
        Near.Relative((Math.Sqrt(1 + (4 * 0.002 / haste)) - 1) / 2, plan.OpeningRates[0], 0.004);
    }

    [Fact]
    public void A_marginal_value_is_what_one_more_unit_of_level_saves()
    {
        var portfolio = ReferencePortfolio.Load("budget");
        var start = PlanStart.Of(portfolio) with
        {
            Levels = SmallVector.Of(30, 2, 8, 15),
            Years = 2.3,
        };
        var plan = Planner.Plan(portfolio, start: start);

        for (var control = 0; control < start.Levels.Count; control++)
        {
            var levels = start.Levels.ToArray();
            levels[control] += 0.001;
            var raised = Planner.Plan(
                portfolio,
                start: start with
                {
                    Levels = SmallVector.Of(levels),
                }
            );
            Near.Relative((plan.Total - raised.Total) / 0.001, plan.MarginalValues[control], 1e-3);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(90)]
    [InlineData(1e12)]
    public void The_shadow_price_is_what_one_more_unit_of_budget_saves(double budget)
    {
        var portfolio = ReferencePortfolio.Load("campaign");

        var plan = Planner.Plan(portfolio.WithBudget(budget), options: Fine);

        var larger = Planner.Plan(portfolio.WithBudget(budget + 0.01), options: Fine);
        Near.Relative((plan.Total - larger.Total) / 0.01, plan.BudgetShadowPrice, 0.01);
        Assert.InRange(plan.FirstYear.Cost, 0, budget);
    }

    [Fact]
    public void Other_schedules_are_valued_by_the_same_equations_and_are_all_worse()
    {
        var portfolio = ReferencePortfolio.Load("campaign");
        var plan = Planner.Plan(portfolio);

        var constant = plan.Schedule.WithConstantRates(SmallVector.Of(20, 30, 0, 10));
        var withoutMfa = plan.Schedule.WithoutControl(1);

        foreach (var other in new[] { constant, withoutMfa })
        {
            Near.Relative(new PlainValuation(portfolio, other).Total(), other.Total, 1e-4);
            Assert.True(other.Total > plan.Total);
        }

        Near.Relative(60 * 1.3, constant.Between(0.4, 1.7).Spend, 1e-12);
        Near.Relative(portfolio.Controls[1].Cost(30), constant.CostRatesAt(2)[1], 1e-12);
        Near.Relative(5 * Math.Exp(-0.3 * 1.1), withoutMfa.LevelsAt(1.1)[1], 1e-12);
        Assert.Equal(plan.FirstYear.Costs[0], withoutMfa.FirstYear.Costs[0]);
    }

    [Fact]
    public void A_burst_that_fades_in_seconds_is_counted_in_full()
    {
        const string Text = """
            [economics]
            horizon_years = 0.7
            [threats.only]
            incidents_per_year = 3
            loss = { mean = 1, variance = 1 }
            attacks = { baseline = 100, usual = 300, excited_by = [
              { threat = "only", decay = 1e7, jump = 6e6, initial = 1e9 },
              { threat = "only", decay = 0.5, jump = 0.19, initial = 0 },
            ] }
            """;
        var portfolio = PortfolioFile.Parse(Text, "burst.toml");

        var plan = Planner.Plan(portfolio);

        var process = portfolio.Attacks;
        var attacks = process.Forecaster(0.7).ExpectedAttacks(process.InitialExcitation).Sum;
        Near.Relative(attacks * 3 / 300, plan.FirstYear.Incidents.Sum, 1e-8);
    }

    [Fact]
    public void Fifty_threats_and_fifty_controls_get_an_optimal_plan()
    {
        var portfolio = new RandomPortfolio(seed: 1) { Threats = 50, Controls = 50 }.Draw();

        var plan = Planner.Plan(portfolio.WithHorizon(1).WithBudget(500));

        Assert.InRange(plan.OptimalityGap, 0, 1e-6 * plan.Total);
        Near.Relative(500, plan.Schedule.CostRatesAt(0).Sum, 1e-6);
        Assert.True(plan.Total < plan.Schedule.WithoutInvestment().Total);
    }

    [Fact]
    public void A_plan_that_cannot_be_made_exact_is_refused_with_a_remedy()
    {
        var portfolio = ReferencePortfolio.Load("paper");
        var instant = portfolio.Controls[0] with { RolloutYears = 1e-22 };

        var fault = Assert.Throws<SolverException>(() =>
            Planner.Plan(portfolio with { Controls = [instant] })
        );

        Assert.Contains("paper.toml: no plan could be found", fault.Message);
        Assert.Contains("rollout_years", fault.Message);
    }

    /// <summary>
    /// In every cell, each control in use returns as much as the best one, and that is 1 unless the
    /// whole budget is spent.
    /// </summary>
    private static void AssertNoMoveOfMoneyPays(PortfolioPlan plan, PlainValuation plain)
    {
        const double Tolerance = 0.005;
        var budget = plan.Portfolio.Economics.Budget ?? double.PositiveInfinity;
        var returns = Enumerable.Range(0, plan.OpeningRates.Count).Select(plain.Returns).ToList();
        for (var cell = 0; cell < plain.Cells; cell++)
        {
            var best = Math.Max(1, returns.Max(ofControl => ofControl[cell]));
            var leastCost = best > 1 + Tolerance ? 0.999 * budget : 0;
            Assert.InRange(plain.CostRate(cell), leastCost, budget);
            for (var control = 0; control < returns.Count; control++)
            {
                var rate = plan.Schedule.RatesIn(cell)[control];
                Assert.True(rate >= 0);
                if (rate > 0)
                {
                    Near.Relative(best, returns[control][cell], Tolerance);
                }
            }
        }
    }
}
