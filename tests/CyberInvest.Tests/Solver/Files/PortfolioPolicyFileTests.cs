using CyberInvest.Model;
using CyberInvest.Solver;
using CyberInvest.Solver.Version2;
using CyberInvest.Tests.Solver.Portfolios;

namespace CyberInvest.Tests.Solver;

public sealed class PortfolioPolicyFileTests : IDisposable
{
    private static readonly string Stored = Paths.Data("formats/version-2.policy");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_file_of_format_version_2_opens_whole()
    {
        var policy = Assert.IsType<PortfolioPolicy>(PolicyFile.LoadAny(Stored));

        var model = PortfolioFile.Load(Paths.Data("formats/version-2.toml"));
        var solved = policy.Portfolio.Threats[0].Attacks!;

        // Solving adds the alert levels, which the model file leaves open.
        var phishing = model.Threats[0] with
        {
            Attacks = model.Threats[0].Attacks! with { AlertLevels = solved.AlertLevels },
        };
        var expected = model with { Threats = model.Threats.SetItem(0, phishing) };
        Assert.Equal(PortfolioFile.Write(expected), PortfolioFile.Write(policy.Portfolio));
        Assert.True(solved.AlertLevels.IsSet);
        Assert.Equal("large", policy.Insurance.Name);
        Assert.Equal(2, policy.Portfolio.Guesses.Length);
        Assert.Equal(File.ReadAllBytes(Stored), policy.Serialize());
    }

    [Fact]
    public void What_takes_only_the_papers_policy_names_the_commands_for_a_portfolio()
    {
        const string Message = "version-2.policy: this is the policy of a portfolio";

        var fault = Assert.Throws<InvalidDataException>(() => PolicyFile.Load(Stored));
        var refusal = Tool.Run("query", Stored).Refusal();

        Assert.Contains(Message, fault.Message);
        Assert.Contains(Message, refusal);
        Assert.Contains("`cyberinvest plan`", refusal);
    }

    [Theory]
    [InlineData("", "gone", "names an insurance offer that its model lacks")]
    [InlineData("\n[later]\nkey = 1", "none", "may be from a newer release")]
    public void A_sound_file_with_a_body_that_cannot_be_used_says_why(
        string extraText,
        string insurance,
        string message
    )
    {
        var text = File.ReadAllText(ReferencePortfolio.PathOf("register")) + extraText;
        var body = PolicyV2Format.Write(new PolicyV2(text, insurance));
        var file = new Envelope("CyberInvest policy", 2, "", "").Wrap(2, body);

        var fault = Assert.Throws<InvalidDataException>(() => PolicyFile.DeserializeAny(file, "x"));

        Assert.Contains(message, fault.Message);
    }

    [Fact]
    public void Solve_gives_the_full_cost_to_budget_the_guesses_and_its_error()
    {
        var model = Paths.Data("formats/version-2.toml");

        var json = Tool.Run("solve", model, "-o", _folder["a.policy"], "--json").One("policy");
        var text = Tool.Run("solve", _folder["a.policy"], "-o", _folder["b.policy"]).Succeeded();

        var plan = Planner.PlanEachOffer(PortfolioFile.Load(model)).Best;
        Assert.Equal(plan.FirstYear.Cost, json.Number("cost"));
        Assert.Equal(
            plan.OpeningRates[0],
            json.GetProperty("controls").GetProperty("mfa").Number("opening_rate")
        );
        Assert.Equal(plan.Error.Rate, json.Number("rate_error"));
        Assert.Equal(2, json.Number("guesses"));
        Assert.Contains($"Budget {plan.FirstYear.Cost:F0} k€ in the first year.", text.Output);
        Assert.Contains("2 figures in the model are still guesses", text.Output);
        Assert.Contains("insurance offer 'large'", text.Output);
        Assert.Equal(
            File.ReadAllBytes(_folder["a.policy"]),
            File.ReadAllBytes(_folder["b.policy"])
        );
    }

    [Fact]
    public void The_released_fields_of_solve_keep_their_meaning()
    {
        var json = Tool.Run(
                "solve",
                ReferencePortfolio.PathOf("paper"),
                "-o",
                _folder["p"],
                "--json"
            )
            .One("policy");

        Near.Relative(198.978, json.Number("value"), 0.001);
        Near.Relative(InvestmentModel.Standard.AnnualLoss, json.Number("annual_loss"), 1e-9);
    }

    [Fact]
    public void The_papers_scheme_refuses_a_portfolio_and_writes_nothing()
    {
        var result = Tool.Run(
            "solve",
            ReferencePortfolio.PathOf("paper"),
            "-o",
            _folder["p"],
            "--scheme",
            "paper"
        );

        Assert.Contains("Leave --scheme out", result.Refusal());
        Assert.False(File.Exists(_folder["p"]));
    }
}
