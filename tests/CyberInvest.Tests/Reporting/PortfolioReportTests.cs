using System.Collections.Immutable;
using System.Globalization;
using System.Text.Json;
using CyberInvest.Model;
using CyberInvest.Tests.Agent.Running;

namespace CyberInvest.Tests.Reporting;

[Collection(nameof(Chromium))]
public sealed class PortfolioReportTests(Chromium browser) : IDisposable
{
    private const string Cover = """

        [risk]
        bearable_loss = 1000
        excess_weight = 3

        [insurance.standard]
        deductible = 100
        limit = 5000
        premium = 480

        """;

    private static readonly string Example = File.ReadAllText(
        Paths.Repository("policies/portfolio.toml")
    );

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_page_leads_with_the_budget_of_plan_and_draws_every_chart()
    {
        var model = _folder.Write("model.toml", Example + Cover);
        var log = Paths.Repository("samples/mixed.jsonl");
        var sentences = Tool.Run("plan", model, log).Succeeded().Output.Split('\n')[0];
        var plan = Tool.Run("plan", model, log, "--json").One("plan");

        await using var visit = await Open(model, log);

        var headline = await visit.Text("h1");
        Assert.StartsWith($"Budget {Whole(plan.Number("cost"))} k$ this year: ", headline);
        Assert.StartsWith(headline, sentences);
        await visit.Shows("main", sentences[headline.Length..]);
        await visit.Shows("#controls", "All together");
        await visit.Shows("#exceedance", "Recommended plan, insured");
        await visit.Shows("#backtest", "Insurance is left out.");
        Assert.Equal(0, await visit.Page.Locator("aside.serious").CountAsync());
        Assert.Equal(
            ["timing", "budget-curve", "exceedance", "forecast-charts", "investment"],
            await Charts(visit)
        );
        Assert.Equal(
            3,
            await visit.Page.Locator("#forecast-charts [fill-opacity='0.45']").CountAsync()
        );
        Assert.Matches(@"Likely range: [\d.]+ to [\d.]+", await visit.Tooltip("#forecast-charts"));
        Assert.Matches(@"mail_filter: \d", await visit.Tooltip("#investment"));
        await visit.AssertSound();
    }

    [Fact]
    public async Task Hostile_names_stay_text_and_a_log_that_does_not_fit_is_said_first()
    {
        var name = TomlText.Key(Visit.Hostile);
        var model = _folder.Write(
            "model.toml",
            $$"""
            [economics]
            horizon_years = 1
            [threats.{{name}}]
            incidents_per_year = { low = 1, high = 4 } # guess
            loss = { low = 20, high = 500 }
            attacks = { baseline = 20 }
            [controls.{{name}}]
            half_cost = 10
            depreciation = 0.5
            stops = { {{name}} = 0.8 }
            [controls.{{new string('W', PortfolioNames.MaxLength)}}]
            half_cost = 10
            depreciation = 0.5
            stops = { {{name}} = 0.5 }
            [insurance.{{name}}]
            deductible = 10
            limit = 1000
            premium = 1
            """
        );
        var records = Enumerable
            .Range(0, 200)
            .Select(i => JsonSerializer.Serialize(new { time = Scenario.Start.AddHours(3 * i) }));

        await using var visit = await Open(model, _folder.Write("log", string.Join('\n', records)));

        foreach (
            var place in (string[])
                ["h1", "#controls", "#timing .legend", "#insurance", "#forecast-charts", "#threats"]
        )
        {
            await visit.Shows(place, Visit.Hostile);
        }

        await visit.Shows("aside.serious:has(+ h1)", "The log does not fit the model.");
        await visit.Shows("aside.serious", "An insurance offer looks too cheap.");
        await visit.Shows("aside:not(.serious)", "1 figure in the model is still a guess.");
        await visit.Shows("#threats", "1.00 to 4.00 (guess)");
        await visit.Shows("#controls", "Right budget");
        Assert.Contains($"{Visit.Hostile}: ", await visit.Tooltip("#timing"));
        await visit.AssertSound();
    }

    [Fact]
    public async Task With_no_controls_and_no_log_the_page_only_measures_risk()
    {
        var model = _folder.Write(
            "model.toml",
            Example[..Example.IndexOf("[controls.", StringComparison.Ordinal)]
        );

        await using var visit = await Open(model);

        Assert.Equal(
            "The portfolio has no controls, so this only measures its risk.",
            await visit.Text("h1")
        );
        await visit.Shows("header", "Attacks: no log");
        await visit.Shows("aside", "No log was given.");
        Assert.Equal(["exceedance", "forecast-charts"], await Charts(visit));
        await visit.AssertSound();
    }

    [Fact]
    public async Task Fifty_controls_are_all_listed_and_drawn_in_eight_colours()
    {
        var loss = LossLaw.FromInterval(low: 20, high: 500);
        var threat = new PortfolioThreat("fraud", Uncertain.Exactly(50), loss);
        var stops = ImmutableDictionary<string, Uncertain>.Empty.Add(
            threat.Name,
            Uncertain.Exactly(0.03)
        );
        var controls = Enumerable
            .Range(1, 50)
            .Select(i => new Control(
                $"control_{i}",
                Uncertain.Exactly(i / 10.0),
                Depreciation: 0.3,
                stops
            ));
        var portfolio = new Portfolio
        {
            Economics = new PortfolioEconomics(HorizonYears: 1),
            Threats = [threat],
            Controls = [.. controls],
        };

        await using var visit = await Open(
            _folder.Write("model.toml", PortfolioFile.Write(portfolio))
        );

        Assert.EndsWith("for 45 others.", await visit.Text("h1"));
        Assert.Equal(51, await visit.Page.Locator("#controls tbody tr").CountAsync());
        var legend = await visit.Page.Locator("#timing .legend span").AllInnerTextsAsync();
        Assert.Equal(8, legend.Count);
        Assert.Equal("43 others", legend[^1]);
        await visit.AssertSound();
    }

    private static string Whole(double amount) =>
        amount.ToString("N0", CultureInfo.InvariantCulture);

    private static Task<string[]> Charts(Visit visit) =>
        visit
            .Page.Locator("figure:has(svg)")
            .EvaluateAllAsync<string[]>("figures => figures.map(figure => figure.id)");

    private Task<Visit> Open(string model, params string[] logs)
    {
        Paths.Program("chromium");
        Tool.Run(["report", model, .. logs, "-o", _folder["report.html"]]).Succeeded();
        return browser.Open(new Uri(_folder["report.html"]).AbsoluteUri);
    }
}
