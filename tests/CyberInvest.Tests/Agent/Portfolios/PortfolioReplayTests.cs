using System.Globalization;
using System.Text.Json;
using static CyberInvest.Tests.Agent.Portfolios.PortfolioScenario;

namespace CyberInvest.Tests.Agent.Portfolios;

public sealed class PortfolioReplayTests : IDisposable
{
    private static readonly string[] Log = Records("default");

    private readonly PortfolioScenario _scenario = new();

    public void Dispose() => _scenario.Dispose();

    [Fact]
    public void The_released_fields_are_the_totals_of_the_controls_and_threats()
    {
        var recommendations = _scenario.Replay(Log).All("recommendation");

        Assert.Equal(Log.Length, recommendations.Count);
        Assert.All(recommendations, advice =>
        {
            foreach (var field in (string[])["rate", "cost_rate", "level", "spend"])
            {
                Near.Relative(Total(advice, "controls", field), advice.Number(field), 1e-12);
            }

            Near.Relative(Total(advice, "threats", "intensity"), advice.Number("intensity"), 1e-12);
        });
    }

    [Fact]
    public void An_attack_raises_the_threats_that_it_excites_in_the_rhythm_of_the_week()
    {
        // The start is a Wednesday, when logins come at 1.2 times their mean.
        var advice = _scenario.Replay([Attack(Start, "phish")]).One("recommendation");

        var usualLogins = (120 + (0.3 * 200)) / 0.7;
        Near.Relative(200 + 17.5, advice.IntensityOf("phishing"), 1e-12);
        Near.Relative(1.2 * (usualLogins + 5.4), advice.IntensityOf("logins"), 1e-12);
        Assert.Equal(0, advice.IntensityOf("fraud"));

        var rate = advice.Control("mfa").Number("rate");
        Near.Relative(
            rate + (0.25 / 20 * rate * rate),
            advice.Control("mfa").Number("cost_rate"),
            1e-12
        );
    }

    [Fact]
    public void The_summarys_full_cost_is_the_integral_of_the_cost_rate()
    {
        var result = _scenario.Replay(Log, "--tick", "1h");
        var advice = result.All("recommendation");

        var integral = advice
            .Zip(advice.Skip(1))
            .Sum(pair => pair.First.Number("cost_rate") * YearsBetween(pair.First, pair.Second));

        // Rates also change between two outputs, by up to the planner's tolerance.
        Near.Relative(integral, result.OnlyEntity().Number("cost"), 1e-3);
        Assert.Equal(1, result.One("summary").Number("guesses"));
    }

    [Fact]
    public void The_horizon_is_rolling_unless_a_fixed_one_is_asked_for()
    {
        string[] log = [Attack(Start, "phish"), Attack(Start.AddYears(2).AddDays(1), "phish")];

        var byDefault = _scenario.Replay(log);

        Assert.Equal(_scenario.Replay(log, "--horizon", "rolling").Output, byDefault.Output);
        Assert.DoesNotContain("\"period\"", byDefault.Output);
        Assert.Contains("\"period\"", _scenario.Replay(log, "--horizon", "fixed").Output);
    }

    [Theory]
    [InlineData("rolling")]
    [InlineData("fixed")]
    public void Ticks_change_no_rate(string horizon)
    {
        var plain = AfterAttacks(_scenario.Replay(Log, "--horizon", horizon));
        var ticked = AfterAttacks(_scenario.Replay(Log, "--horizon", horizon, "--tick", "97m"));

        Assert.Equal(plain.Count, ticked.Count);
        Assert.All(plain.Zip(ticked), pair =>
        {
            // A tick cuts a stretch in two, which rounds the levels differently.
            foreach (var control in (string[])["mail_filter", "mfa"])
            {
                Near.Relative(
                    pair.First.Control(control).Number("rate"),
                    pair.Second.Control(control).Number("rate"),
                    1e-9
                );
            }
        });
    }

    [Fact]
    public void Retries_are_grouped_within_a_threat_and_an_id_counts_once_across_threats()
    {
        string[] log =
        [
            Attack(Start, "phish"),
            Attack(Start.AddMinutes(1), "login"),
            Attack(Start.AddMinutes(2), "login"),
            """{"time":"2020-01-02T00:00:00Z","id":"a","threat":"phishing"}""",
            """{"time":"2020-01-03T00:00:00Z","id":"a","threat":"logins"}""",
            Attack(Start.AddDays(3), "port scan"),
        ];

        var summary = _scenario.Replay(log).One("summary");

        Assert.Equal(3, summary.Number("attacks"));
        Assert.Equal(1, summary.Number("grouped"));
        Assert.Equal(1, summary.Number("duplicates"));
        Assert.Equal(1, summary.Number("ignored"));
    }

    [Fact]
    public void Reported_spend_raises_only_its_control_and_any_other_is_rejected_with_the_remedy()
    {
        string[] log =
        [
            Attack(Start, "phish"),
            """{"type":"spend","time":"2020-01-01T00:00:00Z","amount":30,"control":"mfa"}""",
            """{"type":"spend","time":"2020-01-01T00:00:00Z","amount":40,"control":"guards"}""",
            """{"type":"spend","time":"2020-01-01T00:00:00Z","amount":50}""",
        ];

        var result = _scenario.Replay(log, "--spend", "reported");

        var entity = result.OnlyEntity();
        var before = result.All("recommendation")[0];
        Assert.Equal(35, entity.Control("mfa").Number("level"));
        Assert.Equal(10, entity.Control("mail_filter").Number("level"));
        Assert.True(
            entity.Control("mfa").Number("rate") < before.Control("mfa").Number("rate") / 2
        );
        Assert.Equal(JsonValueKind.Null, entity.GetProperty("cost").ValueKind);
        Assert.Equal(2, result.One("summary").Number("rejected"));
        Assert.Contains("needs a control of the portfolio (mail_filter, mfa)", result.Error);
    }

    [Fact]
    public void A_portfolio_with_no_controls_only_watches_and_resumes()
    {
        using var scenario = new PortfolioScenario(text =>
            text[..text.IndexOf("[controls", StringComparison.Ordinal)]
        );

        scenario.RunOn(Log[..20]).Succeeded();
        var resumed = scenario.RunOn(Log[20..]);

        Assert.Equal(scenario.Replay(Log).Entities(), resumed.Entities());
        Assert.Equal(0, resumed.OnlyEntity().Number("cost"));
        Assert.Contains("no control is worth investing in", scenario.ReplayForPeople(Log).Output);
    }

    [Fact]
    public void The_CSV_has_a_column_for_each_figure_and_names_stay_text()
    {
        using var scenario = new PortfolioScenario(text =>
            text.Replace("controls.mfa", "controls.\"a;=b\"")
        );

        var last = scenario.Replay(Log, "--csv", scenario.Folder["out.csv"]).All("recommendation")[
            ^1
        ];

        var lines = File.ReadAllLines(scenario.Folder["out.csv"]);
        var cells = lines[0].Split(',').Zip(lines[^1].Split(',')).ToDictionary();
        Assert.Equal(lines[0].Count(','), lines[^1].Count(','));
        Assert.Equal(
            last.Control("a;=b").Number("level"),
            Number(cells["\"controls.a;'=b.level\""])
        );
        Assert.Equal(last.IntensityOf("logins"), Number(cells["\"threats.logins.intensity\""]));
    }

    [Theory]
    [InlineData("6h")]
    [InlineData("100w")]
    public void The_log_says_what_changed_and_why_and_counts_the_guesses_once(string tick)
    {
        var result = _scenario.ReplayForPeople(Log, "--tick", tick);

        Assert.Matches(
            @"2020-02-10 .* mail_filter [\d.]+ k\$/yr, up \d+%: phishing at [\d.]+× usual",
            result.Output
        );
        Assert.Matches(@"mfa [\d.]+ k\$/yr, down \d+%: its level has reached", result.Output);
        Assert.Contains("at a full cost of", result.Output);
        Assert.Equal(1, (result.Output + result.Error).AsSpan().Count("still a guess"));
    }

    [Fact]
    public void A_flood_of_attacks_gets_few_lines()
    {
        var flood = Enumerable
            .Range(0, 2000)
            .Select(index => Attack(Start.AddSeconds(10 * index), "phish", source: $"s{index}"));

        var lines = _scenario.ReplayForPeople(flood).Output.Split('\n');

        // Within a day, a control gets a line only when its rate has doubled.
        Assert.InRange(
            lines.Count(line => line.Contains(", up ") && line.Contains(" INF ")),
            2,
            10
        );
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static double Total(JsonElement advice, string group, string field) =>
        advice.GetProperty(group).EnumerateObject().Sum(part => part.Value.Number(field));

    private static double YearsBetween(JsonElement from, JsonElement to) =>
        (to.GetProperty("time").GetDateTime() - from.GetProperty("time").GetDateTime()).TotalDays
        / 365.25;

    private static List<JsonElement> AfterAttacks(ToolResult result) =>
        result.All("recommendation").FindAll(advice => advice.Text("cause") == "attack");
}
