using CyberInvest.Tests.Kafka;
using static CyberInvest.Tests.Agent.Portfolios.PortfolioScenario;

namespace CyberInvest.Tests.Agent.Portfolios;

/// <summary>
/// Every way of running a portfolio gives, to the last digit, what a replay gives.
/// </summary>
[Trait("Broker", "any")]
public sealed class PortfolioRunTests : IDisposable
{
    private static readonly string[] Log = Records("a", "b", "c");

    private readonly PortfolioScenario _scenario = new();

    public void Dispose() => _scenario.Dispose();

    [Theory]
    [InlineData("rolling")]
    [InlineData("fixed")]
    public void Restarts_change_no_output(string horizon)
    {
        var runs = Log.Chunk(Log.Length / 12)
            .Select(part => _scenario.RunOn(part, "--horizon", horizon).Succeeded())
            .ToList();

        var replay = _scenario.Replay(Log, "--horizon", horizon);
        AssertSame(replay, runs);
        Assert.Contains(replay.All("alert"), alert => alert.Text("threat") == "phishing");
        Assert.All(runs[1..], run => Assert.DoesNotContain("policy has changed", run.Error));
    }

    [Fact]
    public void A_log_scattered_over_partitions_with_a_restart_ends_in_the_state_of_a_replay()
    {
        using var topic = TestTopic.OnAnyBroker();
        string[] flags = ["--policy", _scenario.PolicyPath, "--state", _scenario.Folder["state"]];

        topic.Send(Log[..(Log.Length / 2)]);
        var first = topic.RunToEnd(flags).Succeeded();
        topic.Send(Log[(Log.Length / 2)..]);
        var second = topic.RunToEnd(flags).Succeeded();

        Assert.Contains("Resuming from", second.Error);
        Assert.Equal(1, second.Error.AsSpan().Count("still a guess"));
        AssertSame(_scenario.Replay(Log), [first, second]);
    }

    [Fact]
    public void Keyed_partitions_carry_their_plans_through_the_state_topic()
    {
        using var topic = TestTopic.OnAnyBroker();
        string[] flags =
        [
            "--policy",
            _scenario.PolicyPath,
            "--keyed",
            "--state-topic",
            topic.NewStateTopic(),
            .. topic.ShortSessions,
        ];

        topic.SendKeyed(Log[..(Log.Length / 2)]);
        var first = topic.RunToEnd([.. flags, "--consumer-group", topic.Name]).Succeeded();
        topic.SendKeyed(Log[(Log.Length / 2)..]);
        var second = topic.RunToEnd([.. flags, "--consumer-group", topic.Name]).Succeeded();

        Assert.Contains("Resuming from", second.Error);
        AssertSame(_scenario.Replay(Log), [first, second]);
    }

    [Fact]
    public void An_SSH_log_under_a_fitted_starter_portfolio_ends_through_Kafka_as_in_a_replay()
    {
        var folder = _scenario.Folder;
        var log = Paths.Repository("samples/auth.log");
        Tool.Run("init", folder["start"], "--revenue", "80M").Succeeded();
        Tool.Run(
                "fit",
                log,
                "--base",
                folder["start/model.toml"],
                "--group",
                "10m",
                "-o",
                folder["fitted.toml"]
            )
            .Succeeded();
        Tool.Run("solve", folder["fitted.toml"], "-o", _scenario.PolicyPath).Succeeded();
        var lines = File.ReadAllLines(log);
        using var topic = TestTopic.OnAnyBroker();
        string[] flags = ["--policy", _scenario.PolicyPath, "--state", folder["state"]];

        topic.Send(lines[..(lines.Length / 2)], partitions: 1);
        var first = topic.RunToEnd(flags).Succeeded();
        topic.Send(lines[(lines.Length / 2)..], partitions: 1);
        var second = topic.RunToEnd(flags).Succeeded();

        Assert.True(second.OnlyEntity().Number("cost") > 0);
        AssertSame(_scenario.Replay(lines), [first, second]);
    }

    [Fact]
    public void A_where_that_nothing_meets_is_reported_only_by_a_run_that_read_everything()
    {
        var first = _scenario.RunOn([Attack(Start, "phish")]).Succeeded();
        var resumed = _scenario.RunOn([Attack(Start.AddDays(1), "login")]).Succeeded();

        Assert.Contains("no record meets the where of 'logins'", first.Error);
        Assert.DoesNotContain("no record meets", resumed.Error);
    }

    private static void AssertSame(ToolResult replay, List<ToolResult> runs)
    {
        Running.Scenario.AssertSameSummary(replay, runs[^1]);
        Assert.Equal(replay.Entities(), runs[^1].Entities());
        Assert.Equal(Running.Scenario.Outputs(replay), Running.Scenario.Outputs(runs));
    }
}
