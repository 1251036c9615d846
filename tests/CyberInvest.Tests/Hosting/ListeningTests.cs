using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using CyberInvest.Agent;
using CyberInvest.Cli.Solving;
using CyberInvest.Hosting;
using CyberInvest.Tests.Agent.Running;
using CyberInvest.Tests.Kafka;

namespace CyberInvest.Tests.Hosting;

public sealed class ListeningTests : IDisposable
{
    private const string Token = "0123456789abcdef";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void State_and_metrics_give_the_figures_of_a_replay()
    {
        string[] records = [.. Scenario.Records(), "{\"time\":\"never\"}"];
        var replay = Scenario.Replay(records);
        var summary = replay.One("summary");
        var last = replay.All("recommendation").Last(line => line.Text("entity") == "e1");
        using var agent = Follow(records);

        var state = agent.State("?entity=e1");
        var series = WatchedAgent.Series(agent.Ask("metrics").Body);

        var selected = state.GetProperty("selected");
        (string Field, string Metric)[] figures =
        [
            ("rate", "investment_rate"),
            ("intensity", "attack_intensity"),
            ("level", "security_level"),
        ];
        Assert.All(figures, figure =>
            Assert.Equal(
                (last.Number(figure.Field), last.Number(figure.Field)),
                (
                    selected.Number(figure.Field),
                    series[$"cyberinvest_{figure.Metric}{{entity=\"e1\"}}"]
                )
            )
        );
        Assert.Equal(
            summary.GetProperty("entities")[1].Number("attacks"),
            selected.Number("attacks")
        );
        Assert.Equal(
            last.Text("time"),
            selected.GetProperty("history").EnumerateArray().Last().Text("time")
        );
        Assert.Equal(summary.Number("records"), state.GetProperty("counts").Number("records"));
        Assert.Equal(
            replay.All("alert")[0].Number("threshold"),
            state.GetProperty("model").Number("threshold")
        );
        Assert.Equal(
            replay.All("alert")[0].Text("id"),
            state.GetProperty("recent_alerts").EnumerateArray().Last().Text("id")
        );
        Assert.Equal(
            (summary.Number("alerts"), 1, 0),
            (
                series["cyberinvest_cluster_alerts_total"],
                series["cyberinvest_records_total{outcome=\"rejected\"}"],
                series["cyberinvest_lag"]
            )
        );
        Assert.Equal(
            JsonValueKind.Null,
            agent.State("?entity=nobody").GetProperty("selected").ValueKind
        );
    }

    [Fact]
    public void With_a_hundred_thousand_entities_the_answers_stay_small_and_any_entity_can_be_found()
    {
        var records = Enumerable
            .Range(0, 100_000)
            .Concat(Enumerable.Repeat(77_777, 30))
            .Select(n => Scenario.Record(Scenario.Start, $"Tenant-{n}"));
        using var agent = Follow(records);

        var state = agent.State();
        var found = agent.State("?search=tenant-9999&entity=Tenant-99999");

        Assert.InRange(state.GetRawText().Length, 1000, 50_000);
        Assert.Equal(
            (100_000, "Tenant-77777"),
            (state.Number("entity_count"), state.GetProperty("entities")[0].Text("entity"))
        );
        Assert.Equal(
            (11, 1),
            (
                found.Number("match_count"),
                found.GetProperty("selected").GetProperty("history").GetArrayLength()
            )
        );
        var series = WatchedAgent.Series(agent.Ask("metrics").Body);
        Assert.InRange(series.Count, 700, 750);
        Assert.Equal(
            (100_000, 1),
            (series["cyberinvest_entities"], series["cyberinvest_alerts_open{kind=\"cluster\"}"])
        );
    }

    [Fact]
    public void Hostile_names_stay_text_and_promtool_accepts_the_metrics()
    {
        var promtool = Paths.Program("promtool");
        string[] names =
        [
            "a\"} 1\ncyberinvest_forged 1",
            "back\\slash\\",
            "<script>\r\u0001",
            "日本 😀",
        ];
        using var agent = Follow(names.Select(name => Scenario.Record(Scenario.Start, name)));

        var scrape = agent.Ask("metrics").Body;

        using var check = Process.Start(
            new ProcessStartInfo(promtool, ["check", "metrics"])
            {
                RedirectStandardInput = true,
                RedirectStandardError = true,
            }
        )!;
        check.StandardInput.Write(scrape);
        check.StandardInput.Close();
        Assert.Equal("", check.StandardError.ReadToEnd());
        Assert.DoesNotContain("\ncyberinvest_forged", scrape);
        Assert.Equal(
            names.Length,
            WatchedAgent
                .Series(scrape)
                .Keys.Count(key => key.StartsWith("cyberinvest_spend{", StringComparison.Ordinal))
        );
        Assert.Equal(
            names.Order(),
            agent
                .State()
                .GetProperty("entities")
                .EnumerateArray()
                .Select(row => row.Text("entity"))
                .Order()
        );
    }

    [Fact]
    public void It_is_read_only_and_answers_only_to_loopback_names()
    {
        using var agent = Follow([]);

        Assert.Equal((200, ""), agent.Ask("api/state", "HEAD"));
        Assert.All(["POST", "PUT", "DELETE", "OPTIONS"], method =>
            Assert.Equal(405, agent.Ask("api/state", method).Status)
        );
        Assert.All(["localhost:1", "[::1]:1", "127.0.0.1"], host =>
            Assert.Equal(200, agent.Ask("metrics", "GET", ("Host", host)).Status)
        );
        Assert.All(["rebound.example", "127.0.0.1.example"], host =>
            Assert.Equal(403, agent.Ask("api/state", "GET", ("Host", host)).Status)
        );
        Assert.Equal(404, agent.Ask("other").Status);
    }

    [Fact]
    public void With_tokens_only_the_probes_answer_without_one()
    {
        using var agent = Follow(
            [],
            "--token-file",
            _folder.Write("token", $"{Token}\r\nthe-next-token\n")
        );

        Assert.All(["healthz", "readyz"], path => Assert.Equal((200, "live\n"), agent.Ask(path)));
        foreach (var path in (string[])["", "metrics", "api/state"])
        {
            Assert.Equal(401, agent.Ask($"{path}?token={Token}").Status);
            Assert.All(["Bearer", $"Bearer {Token}0", Token, "Basic !", Basic(Token, "")], wrong =>
                Assert.Equal(401, agent.Ask(path, "GET", ("Authorization", wrong)).Status)
            );
            Assert.All(
                [$"Bearer {Token}", "bearer the-next-token", Basic("anyone", Token)],
                right => Assert.Equal(200, agent.Ask(path, "GET", ("Authorization", right)).Status)
            );
        }

        Assert.DoesNotContain(Token, agent.Tool.Stop().Succeeded().Error);

        static string Basic(string user, string password) =>
            "Basic " + Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{password}"));
    }

    // A gate opens no socket.
    [Theory]
    [InlineData("0.0.0.0:9464")]
    [InlineData("[::]:9464")]
    [InlineData("192.0.2.1:9464")]
    public void Beyond_loopback_a_long_token_is_required(string address)
    {
        Assert.Contains(
            "needs a token",
            Assert.Throws<InvalidDataException>(() => new HttpAccessPolicy(address, [])).Message
        );
        Assert.Throws<InvalidDataException>(() => new HttpAccessPolicy(address, [Token, "short"]));
        Assert.False(new HttpAccessPolicy(address, [Token]).Admits(null));
    }

    [Theory]
    [InlineData("9464", "127.0.0.1:9464")]
    [InlineData("LocalHost:0", "127.0.0.1:0")]
    [InlineData("[::1]:80", "[::1]:80")]
    [InlineData(":9464", null)]
    [InlineData("0:9464", null)]
    [InlineData("::1", null)]
    [InlineData("127.0.0.1", null)]
    [InlineData("127.0.0.1:70000", null)]
    public void An_address_is_read_plainly_or_refused(string typed, string? meant)
    {
        if (meant is null)
        {
            Assert.Contains(
                "an IP address and a port",
                Assert
                    .Throws<InvalidDataException>(() => new HttpAccessPolicy(typed, [Token]))
                    .Message
            );
        }
        else
        {
            Assert.Equal(meant, new HttpAccessPolicy(typed, []).Address.ToString());
        }
    }

    [Fact]
    public void A_port_in_use_is_refused()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();

        var run = Tool.Run(
            Scenario.Run(
                "--follow",
                _folder.Write("log", ""),
                "--stop-at-end",
                "--listen",
                $"{taken.LocalEndpoint}"
            )
        );

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("Give --listen a free port", run.Error);
    }

    [Fact]
    public void In_a_broker_outage_it_is_healthy_but_not_ready()
    {
        using var topic = TestTopic.OnEmbeddedBroker();
        using var agent = new WatchedAgent(BackgroundTool.InMemory(topic.Run(WatchedAgent.Listen)));

        topic.Broker.TakeDown();
        Wait.Until(() => agent.Ask("readyz") == (503, "unreachable\n"));
        Assert.Equal(200, agent.Ask("healthz").Status);
        topic.Broker.BringUp();
        Wait.Until(() => agent.Ask("readyz").Status == 200);
    }

    [Fact]
    public void A_loop_that_has_stopped_turning_is_stalled_unless_it_is_restoring()
    {
        var status = new AgentStatus("topic", PolicySource.Standard(), Scenario.Start);
        var later = Scenario.Start.AddMinutes(2);

        Assert.Equal("starting", AgentInspector.StateOf(status, later));
        Assert.Equal(
            "stalled",
            AgentInspector.StateOf(status with { State = FeedState.Live }, later)
        );
        Assert.All(Enum.GetValues<FeedState>(), state =>
            Assert.Equal(
                JsonNamingPolicy.SnakeCaseLower.ConvertName($"{state}"),
                AgentInspector.StateOf(status with { State = state }, Scenario.Start)
            )
        );
    }

    [Fact]
    public void History_is_bounded_and_keeps_its_peaks()
    {
        var past = new RecentHistory(PolicySource.Standard().Model.Attacks);
        Recommendation At(int hour) =>
            new()
            {
                Time = Scenario.Start.AddHours(hour),
                Entity = "e",
                Intensity = hour == 15_001 ? 999 : 100 - (hour % 7),
            };
        Array.ForEach([.. Enumerable.Range(0, 20_000)], hour => past.Add(new(At(hour), null)));

        var history = past.Until(At(19_999));

        Assert.InRange(history.Count, 500, 1000);
        Assert.InRange((history[^1].Time - history[0].Time).TotalDays, 360, 366);
        Assert.Equal(history.OrderBy(point => point.Time), history);
        Assert.Contains(history, point => point.Intensity == 999);
    }

    private WatchedAgent Follow(IEnumerable<string> records, params string[] flags)
    {
        File.WriteAllLines(_folder["log"], records);
        return WatchedAgent.Following(_folder["log"], [.. Scenario.NoTicks, .. flags]);
    }
}
