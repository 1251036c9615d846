using System.Text.Json;
using CyberInvest.Tests.Analysis;

namespace CyberInvest.Tests.Cli;

public sealed class ForecastCommandTests : IDisposable
{
    private const string TwoFeeds = """
        [economics]
        horizon_years = 1

        [threats.mail]
        where = ["kind=phishing"]
        incidents_per_year = 1
        loss = { low = 10, high = 500 }
        attacks = { baseline = 400, excited_by = [{ threat = "mail", decay = 500, jump = 250 }] }

        [threats.flood]
        incidents_per_year = 1
        loss = { low = 10, high = 500 }

        [threats.rest]
        incidents_per_year = 1
        loss = { low = 10, high = 500 }
        attacks = { baseline = 1461 }
        """;

    private readonly TempFolder _folder = new();
    private readonly string _log;
    private readonly string _model;

    public ForecastCommandTests()
    {
        var attacks = SimulatedThreats.Log(SimulatedThreats.Campaign, years: 0.5, seed: 1);
        _log = _folder.Write("log.csv", AttackCsv.Of(attacks, "phishing", "logins", "scans"));
        _model = _folder.Write("model.toml", TwoFeeds);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void It_gives_each_threat_with_a_feed_the_total_and_its_past_record()
    {
        var forecast = Forecast("--json").One("forecast");
        var screen = Forecast().Succeeded().Output;

        var threats = forecast.GetProperty("threats");
        Assert.Equal(["mail", "rest"], threats.EnumerateObject().Select(threat => threat.Name));
        Near.Relative(28, threats.GetProperty("rest").Number("expected"), 1e-9);
        Near.Relative(
            28 + threats.GetProperty("mail").Number("expected"),
            forecast.Number("expected"),
            1e-9
        );
        Assert.Equal(Time(forecast, "time").AddDays(7), Time(forecast, "until"));
        Assert.True(forecast.GetProperty("record").Number("running_average_error") > 0);
        Assert.Matches(@"rest +28\.0 +\d+ to \d+", screen);
        Assert.Contains("no attacks to forecast for: flood", screen);
        Assert.Contains("The best running average", screen);
    }

    [Fact]
    public void Since_gives_one_forecast_at_each_origin_up_to_the_logs_end()
    {
        var forecasts = Forecast("--since", "1990-06-01", "--every", "10d", "--json")
            .Succeeded()
            .All("forecast");

        Assert.Equal(
            Enumerable.Range(0, 4).Select(step => Simulated.Start.AddMonths(5).AddDays(10 * step)),
            forecasts.Select(forecast => Time(forecast, "time"))
        );
    }

    [Fact]
    public void A_policy_forecasts_as_its_model_does()
    {
        var policy = _folder["model.policy"];
        Tool.Run("solve", _model, "-o", policy).Succeeded();

        Assert.Equal(Output(_model), Output(policy));
        Assert.Equal(Output(Paths.StandardModel), Output(Paths.StandardPolicy));

        string Output(string model) =>
            Tool.Run("forecast", model, _log, "--json").Succeeded().Output;
    }

    [Theory]
    [InlineData("--ahead 60d", "too_far")]
    [InlineData("--ahead 25d", "few_checks")]
    [InlineData("--since 1990-08-01", "after_log")]
    public void It_warns_when_the_log_cannot_support_it(string flags, string code)
    {
        var result = Forecast([.. flags.Split(' '), "--json"]);

        Assert.Equal(code, result.One("forecast").GetProperty("warnings")[0].Text("code"));
        Assert.Contains($"{code}: ", result.Error);
    }

    [Theory]
    [InlineData("--ahead 0", "--ahead must be")]
    [InlineData("--every 1d", "--every needs --since")]
    [InlineData("--since 1990-01-01 --every 0", "--every must be")]
    [InlineData("--since 1990-01-01 --every 1s", "a longer --every")]
    [InlineData("--since 9999-12-31", "long after the log's end")]
    [InlineData("--where kind=none", "no attack to forecast from")]
    public void Bad_requests_are_refused_with_their_remedy(string flags, string message) =>
        Assert.Contains(message, Forecast(flags.Split(' ')).Refusal());

    [Fact]
    public void On_real_breaches_that_the_fit_has_not_seen_it_keeps_up_with_a_running_average()
    {
        var log = Paths.RealSeries("health-breaches");
        Tool.Run("fit", log, "--portfolio", "--until", "2019-01-01", "-o", _model).Succeeded();

        var record = Tool.Run("forecast", _model, log, "--ahead", "30d", "--json")
            .One("forecast")
            .GetProperty("record");

        Assert.True(record.GetProperty("unseen").GetBoolean());
        Assert.InRange(record.Number("share_inside"), 0.7, 0.9);
        Assert.InRange(
            record.Number("mean_error") / record.Number("running_average_error"),
            0,
            1.05
        );
    }

    private static DateTimeOffset Time(JsonElement json, string field) =>
        json.GetProperty(field).GetDateTimeOffset();

    private ToolResult Forecast(params string[] flags) =>
        Tool.Run(["forecast", _model, _log, .. flags]);
}
