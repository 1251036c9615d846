using System.Text.Json;

namespace CyberInvest.Tests.Cli;

public sealed class SimulatePortfolioTests
{
    private static readonly string Example = Paths.Repository("policies/portfolio.toml");

    [Fact]
    public void The_mixed_sample_is_what_the_example_portfolio_simulates()
    {
        var sample = File.ReadAllText(Paths.Repository("samples/mixed.jsonl"));

        var simulated = Tool.Run("simulate", Example, "--seed", "4").Succeeded().Output;

        Assert.Equal(Threats(sample), Threats(simulated));
    }

    [Fact]
    public void Each_threat_attacks_at_its_long_run_rate()
    {
        const int Length = 100;
        using var folder = new TempFolder();
        var model = folder.Write(
            "p.toml",
            """
            economics.horizon_years = 1
            [threats.steady]
            incidents_per_year = 1
            loss = { low = 1, high = 2 }
            [threats.mail]
            incidents_per_year = 1
            loss = { low = 1, high = 2 }
            attacks.baseline = 100
            [threats.logins]
            incidents_per_year = 1
            loss = { low = 1, high = 2 }
            attacks = { baseline = 0, excited_by = [{ threat = "mail", decay = 50, jump = 100 }] }
            """
        );

        var threats = Threats(
            Tool.Run("simulate", model, "--years", $"{Length}").Succeeded().Output
        );

        // A mail brings a Poisson number of logins with mean 2, whose mean square is 6.
        const double Mails = 100 * Length;
        Assert.DoesNotContain("steady", threats);
        Assert.Equal(Mails, threats.Count(name => name == "mail"), 3 * Math.Sqrt(Mails));
        Assert.Equal(2 * Mails, threats.Count(name => name == "logins"), 3 * Math.Sqrt(6 * Mails));
    }

    [Fact]
    public void A_portfolio_with_no_feed_has_nothing_to_simulate() =>
        Assert.Contains(
            "no threat has an attacks table",
            Tool.Run("simulate", Paths.Data("reference/portfolio/register.toml")).Refusal(),
            StringComparison.Ordinal
        );

    private static List<string?> Threats(string log) =>
        [
            .. log.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => JsonElement.Parse(line).Text("threat")),
        ];
}
