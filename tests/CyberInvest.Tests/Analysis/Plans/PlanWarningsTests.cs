using CyberInvest.Analysis;
using CyberInvest.Model;

namespace CyberInvest.Tests.Analysis.Plans;

public class PlanWarningsTests
{
    [Theory]
    [InlineData(100, 0)]
    [InlineData(10, 1)]
    [InlineData(400, 1)]
    public void Only_a_log_at_another_rate_is_warned_of(double baseline, int warnings)
    {
        var model = Clustered(baseline: 100, jump: 30);
        var log = Log(model, Clustered(baseline, jump: 30), years: 1, seed: 1);

        Assert.Equal(warnings, PlanWarnings.OfLog(model, log).Count());
    }

    [Fact]
    public void A_wave_that_the_model_itself_makes_is_no_mismatch()
    {
        var model = Clustered(baseline: 10, jump: 47.5);
        var waves = Enumerable
            .Range(1, 200)
            .Select(seed => Log(model, model, years: 0.5, (ulong)seed))
            .Where(log => log.Attacks[0] > 3 * 0.5 * model.UsualRates[0])
            .ToList();

        Assert.NotEmpty(waves);
        Assert.Empty(waves.SelectMany(log => PlanWarnings.OfLog(model, log)));
    }

    [Fact]
    public void Attacks_of_a_threat_that_was_never_fitted_are_said_to_have_no_effect()
    {
        var model = PortfolioFile.Load(Paths.Data("reference/portfolio/register.toml"));
        var log = new LogState(model, "test", start: 0);
        log.AddAttack(time: 0, threat: 1);

        Assert.Equal("not_fitted", Assert.Single(PlanWarnings.OfLog(model, log)).Code);
    }

    private static Portfolio Clustered(double baseline, double jump) =>
        PortfolioFile.Parse(
            $$"""
            economics = { horizon_years = 1 }
            [threats.a]
            incidents_per_year = 1
            loss = { low = 1, high = 10 }
            attacks = { baseline = {{baseline}}, excited_by = [{ threat = "a", decay = 50, jump = {{jump}} }] }
            """,
            "test"
        );

    private static LogState Log(Portfolio model, Portfolio truth, double years, ulong seed)
    {
        var log = new LogState(model, "test", start: 0);
        foreach (var attack in AttackSampler.Attacks(truth.Attacks, years, seed))
        {
            log.AddAttack(Years.ToSpan(attack.Years).Ticks, attack.Threat);
        }

        log.AdvanceTo(Years.ToSpan(years).Ticks);
        return log;
    }
}
