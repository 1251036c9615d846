using System.Text.Json;
using CyberInvest.Tests.Agent.Portfolios;
using CyberInvest.Tests.Agent.Running;
using CyberInvest.Tests.Hosting;
using CyberInvest.Text;

namespace CyberInvest.Tests.Reporting;

[Collection(nameof(Chromium))]
public sealed class LivePortfolioTests(Chromium browser) : IDisposable
{
    private static readonly string QuotedHostile = $"\"{Visit.Hostile.Replace("\"", "\\\"")}\"";

    // A control and a threat are named with markup and quotes.
    private readonly PortfolioScenario _scenario = new(text =>
        text.Replace("controls.mfa", $"controls.{QuotedHostile}")
            .Replace("\"phishing\"", QuotedHostile)
            .Replace("threats.phishing", $"threats.{QuotedHostile}")
            .Replace("phishing =", $"{QuotedHostile} =")
    );

    public void Dispose() => _scenario.Dispose();

    [Fact]
    public void Metrics_and_the_state_give_the_figures_of_the_last_recommendation_by_name()
    {
        using var agent = Follow("a");
        var last = agent.Tool.SoFar.All("recommendation")[^1];
        var control = last.Control(Visit.Hostile);

        var series = WatchedAgent.Series(agent.Ask("metrics").Body);
        Assert.Equal(last.Number("cost_rate"), series["cyberinvest_cost_rate{entity=\"a\"}"]);
        Assert.Equal(
            control.Number("level"),
            series[$"cyberinvest_control_level{{entity=\"a\",control={QuotedHostile}}}"]
        );
        Assert.Equal(
            last.IntensityOf("logins"),
            series["cyberinvest_threat_intensity{entity=\"a\",threat=\"logins\"}"]
        );
        Assert.Equal(1, series["cyberinvest_guesses"]);

        var portfolio = agent.State().GetProperty("portfolio");
        var listed = portfolio.GetProperty("controls")[1];
        Assert.Equal(Visit.Hostile, listed.Text("name"));
        Assert.Equal(control.Number("cost_rate"), Last(listed, "cost_rates").GetDouble());

        // With one term, the mean λ relaxes toward the usual 200 at the decay less the jump.
        const double Week = 7 / 365.25;
        var excess = last.IntensityOf(Visit.Hostile) - 200;
        var expected = (200 * Week) + (excess * (1 - Math.Exp(-7.5 * Week)) / 7.5);
        var threat = portfolio.GetProperty("threats")[0];
        var forecast = threat.GetProperty("forecasts")[0];
        Near.Relative(expected, forecast.Number("expected"), 1e-9);
        Near.Relative(expected / (200 * Week), Last(threat, "times_usual").GetDouble(), 1e-9);
        Assert.InRange(expected, forecast.Number("low") + 1, forecast.Number("high") - 1);
    }

    [Fact]
    public void An_open_alert_is_counted_under_its_threat()
    {
        File.Copy(Paths.Data("running/version-2.log"), _scenario.LogPath);
        using var agent = WatchedAgent.Following(
            _scenario.LogPath,
            ["--policy", _scenario.PolicyPath, .. Scenario.NoTicks]
        );

        var series = WatchedAgent.Series(agent.Ask("metrics").Body);

        Assert.Equal(1, series[OpenClusters(QuotedHostile)]);
        Assert.Equal(0, series[OpenClusters("\"logins\"")]);

        static string OpenClusters(string threat) =>
            $"cyberinvest_threat_alerts_open{{threat={threat},kind=\"cluster\"}}";
    }

    [Fact]
    public async Task The_page_draws_controls_and_threats_and_their_names_stay_text()
    {
        Paths.Program("chromium");
        using var agent = Follow("a", "b");
        await using var visit = await browser.Open($"{agent.Http.BaseAddress}#entity=a");

        var last = agent
            .Tool.SoFar.All("recommendation")
            .Last(advice => advice.Text("entity") == "a");
        await visit.Shows(
            "#advice",
            $"full cost of {Figures.Rounded(last.Number("cost_rate"))} k$"
        );
        await visit.Shows("#guesses", "1 figure in the model is still a guess");
        await visit.Shows("#controls-rows", Visit.Hostile);
        await visit.Shows("#recent", $"· {Visit.Hostile}");
        await visit.Shows("#fleet-rows", "× usual");
        await visit.Shows("#threats", "logins: ");
        Assert.Contains($"{Visit.Hostile}: ", await visit.Tooltip("#costs"));
        Assert.Contains("Usual: 1.00", await visit.Tooltip("#threats"));
        await visit.AssertSound();
    }

    private static JsonElement Last(JsonElement json, string list) =>
        json.GetProperty(list).EnumerateArray().Last();

    private WatchedAgent Follow(params string[] entities)
    {
        File.WriteAllLines(_scenario.LogPath, PortfolioScenario.Records(entities));
        return WatchedAgent.Following(
            _scenario.LogPath,
            ["--policy", _scenario.PolicyPath, .. Scenario.NoTicks]
        );
    }
}
