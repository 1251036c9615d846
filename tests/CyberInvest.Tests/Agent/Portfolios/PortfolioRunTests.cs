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

    private static void AssertSame(ToolResult replay, List<ToolResult> runs)
    {
        Running.Scenario.AssertSameSummary(replay, runs[^1]);
        Assert.Equal(replay.Entities(), runs[^1].Entities());
        Assert.Equal(Running.Scenario.Outputs(replay), Running.Scenario.Outputs(runs));
    }
}
