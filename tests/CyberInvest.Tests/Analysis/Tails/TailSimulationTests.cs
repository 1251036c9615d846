using CyberInvest.Analysis;
using CyberInvest.Model;
using MathNet.Numerics.Statistics;

namespace CyberInvest.Tests.Analysis.Tails;

public class TailSimulationTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Bad_years_are_those_of_a_simulation_of_every_attack(int index)
    {
        var clustered = ClusteredCase.All[index];

        var tail = clustered.Simulation().Run().Uninsured;

        var exact = clustered.AttackByAttack(years: 20_000);
        AssertAgree(exact.ValueAtRisk(0.95), tail.ValueAtRisk95);
        AssertAgree(exact.ValueAtRisk(0.99), tail.ValueAtRisk99);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void With_no_defence_the_deviation_is_the_papers_closed_form(int index)
    {
        const double Vulnerability = 0.65;
        var portfolio = ClusteredCase.All[index].Portfolio;
        var paper = portfolio.Attacks.AsPaperProcess()!;
        var attacks = paper.ExpectedAttacks(paper.Initial, years: 1);
        var ofOneAttack = (Vulnerability * 110) - Math.Pow(Vulnerability * 10, 2);
        var ofCount = Math.Pow(Vulnerability * 10, 2) * paper.AttackVariance(paper.Initial, 1);

        var years = Simulation(portfolio, InsuranceOffer.None).DrawBatches(seed: 1);

        var losses = years.SelectMany(batch => batch).Select(year => year.Loss).ToArray();
        Near.Relative(Vulnerability * 10 * attacks, losses.Mean(), 0.002);
        Near.Relative(
            Math.Sqrt((attacks * ofOneAttack) + ofCount),
            losses.StandardDeviation(),
            0.005
        );
    }

    [Fact]
    public void In_brief_clusters_the_cumulants_are_those_of_Borels_law()
    {
        // A cluster with half a follower an attack has 2, 6 and 44 as its factorial moments.
        var portfolio = OneThreat(
            """
            incidents_per_year = 200
            loss = { mean = 1, variance = 1 }
            attacks = { baseline = 100, excited_by = [{ threat = "a", decay = 1e6, jump = 5e5 }] }
            """
        );

        var cumulants = Cumulants(portfolio);

        Near.Relative(200, cumulants.Means[0], 1e-6);
        Near.Relative(600, cumulants.Covariances[0][0], 1e-6);
        Near.Relative(4400, cumulants.Thirds[0], 1e-6);
    }

    [Fact]
    public void Threats_that_excite_each_other_keep_their_covariance()
    {
        var cumulants = Cumulants(ClusteredCase.All[2].Portfolio);
        var busyness = new Busyness(cumulants);
        var points = new EvenPoints(busyness.Dimensions, new SeededRandom(1));

        var years = new double[50_000][];
        for (var year = 0; year < years.Length; year++)
        {
            years[year] = [.. cumulants.Means];
            busyness.Scale(years[year], points.Next());
        }

        var covariance = years.Select(year => year[0]).Covariance(years.Select(year => year[1]));
        Near.Relative(cumulants.Covariances[0][1], covariance, 0.01);
    }

    [Theory]
    [InlineData(1e-8)]
    [InlineData(0.006)]
    [InlineData(1)]
    [InlineData(100)]
    public void A_law_of_busyness_has_its_variance_however_skewed_it_is(double variance)
    {
        var law = new BusynessLaw(variance, third: 3 * variance * variance);

        var mean = 0.0;
        var square = 0.0;
        for (var score = -6.0; score < 6; score += 0.001)
        {
            var weight = 0.001 * StandardNormal.Density(score);
            mean += weight * law.At(score);
            square += weight * Math.Pow(law.At(score) - 1, 2);
        }

        Near.Relative(1, mean, 0.003);
        Near.Relative(variance, square, 0.005);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(17)]
    [InlineData(1e7)]
    public void Losses_and_payouts_have_their_means_however_many_incidents_there_are(double count)
    {
        var portfolio = OneThreat(
            $$"""
            incidents_per_year = {{count}}
            loss = { median = 10, p95 = 60 }
            max_loss = 300
            """
        );
        var offer = new InsuranceOffer("cover", Deductible: 5, Limit: 50);
        var law = portfolio.Threats[0].Loss;

        var years = Simulation(portfolio, offer).DrawBatches(seed: 1).SelectMany(batch => batch);

        Near.Relative(count * law.Mean, years.Average(year => year.Loss), 0.003);
        Near.Relative(count * offer.MeanPayout(law), years.Average(year => year.Payout), 0.003);
    }

    [Fact]
    public void Insurance_takes_its_limit_off_a_year_with_one_large_loss()
    {
        var portfolio = OneThreat("incidents_per_year = 0.03\nloss = { mean = 500, variance = 0 }");

        var risk = Simulation(portfolio, new InsuranceOffer("cover", 50, 300)).Run();

        Assert.Equal(0, risk.Uninsured.ValueAtRisk95.Value);
        Near.Relative(500, risk.Uninsured.ValueAtRisk99.Value, 1e-12);
        Near.Relative(200, risk.Insured!.ValueAtRisk99.Value, 1e-12);
        Near.Relative(0.03 * 200, risk.Insured.Mean, 1e-12);
    }

    private static void AssertAgree(Estimate exact, Estimate simulated) =>
        Assert.Equal(exact.Value, simulated.Value, 3 * double.Hypot(exact.Error, simulated.Error));

    private static Portfolio OneThreat(string keys) =>
        PortfolioFile.Parse($"[economics]\nhorizon_years = 1\n[threats.a]\n{keys}", "test");

    private static IncidentCumulants Cumulants(Portfolio portfolio) =>
        new IncidentClustering(portfolio, portfolio.Attacks.InitialExcitation, years: 1).Under(_ =>
            portfolio.InitialLevels
        );

    private static TailSimulation Simulation(Portfolio portfolio, InsuranceOffer offer) =>
        new(portfolio, Cumulants(portfolio), offer);
}
