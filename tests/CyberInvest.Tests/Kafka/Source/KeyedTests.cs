using System.Text.Json;
using CyberInvest.Tests.Agent.Running;

namespace CyberInvest.Tests.Kafka.Source;

[Trait("Broker", "any")]
public sealed class KeyedTests : IDisposable
{
    private readonly TestTopic _topic = TestTopic.OnAnyBroker();
    private readonly string[] _keyed;

    public KeyedTests() =>
        _keyed = [
            "--keyed",
            "--state-topic",
            _topic.NewStateTopic(),
            "--consumer-group",
            _topic.Name,
            .. _topic.ShortSessions,
        ];

    public void Dispose() => _topic.Dispose();

    [Fact]
    public void Three_processes_one_killed_and_one_added_leave_a_thousand_entities_as_one_replay_does()
    {
        var records = Scenario.Records(entities: 1000, years: 0.4);
        var slices = records.Chunk((records.Length / 4) + 1).ToList();
        using var first = Start();
        using var second = Start();
        using var third = Start();
        _topic.SendKeyed(slices[0]);
        Array.ForEach([first, second, third], agent => agent.AwaitLog("gives this agent"));
        _topic.SendKeyed(slices[1]);
        first.AwaitAttacks(1);
        first.Kill();
        _topic.SendKeyed(slices[2]);
        using var added = Start();
        added.AwaitLog("gives this agent");
        _topic.SendKeyed(slices[3]);
        BackgroundTool[] agents = [first, second, third, added];
        AwaitAttacks(records.Length, agents);
        Array.ForEach(agents[1..], agent => agent.Signal("TERM"));
        Array.ForEach(agents[1..], agent => agent.Ended().Succeeded());

        var replay = Scenario.Replay(records);
        var last = _topic.RunToEnd(_keyed);

        Assert.Equal(1000, replay.One("summary").GetProperty("entities").GetArrayLength());
        Scenario.AssertSameSummary(replay, last);

        // Which clusters have died down at the end depends on the last record seen, and that
        // differs from partition to partition.
        Assert.Equal(Unclosed([replay]), Unclosed([.. agents.Select(agent => agent.SoFar), last]));
        Assert.Contains("Resuming", last.Error);
    }

    [Fact]
    public void An_agent_that_stalls_and_comes_back_does_not_undo_its_successor()
    {
        var records = Scenario.Records(entities: 30);
        var half = records.Length / 2;
        _topic.SendKeyed(records[..half]);
        using var stalled = Start(checkpointEvery: "1h");
        stalled.AwaitAttacks(half);
        stalled.Signal("STOP");
        _topic.SendKeyed(records[half..]);
        _topic.RunToEnd(_keyed).Succeeded();

        // It wakes to a request to stop, and so writes the state it fell asleep with.
        stalled.Signal("TERM");
        stalled.Signal("CONT");
        stalled.Ended().Succeeded();

        var last = _topic.RunToEnd(_keyed);
        Assert.Empty(last.All("recommendation"));
        Scenario.AssertSameSummary(Scenario.Replay(records), last);
    }

    [Fact]
    public void A_topic_that_is_not_keyed_is_refused()
    {
        _topic.Send(Scenario.Records());

        Assert.Contains("has no key", _topic.RunToEnd(_keyed).Refusal());
    }

    [Fact]
    public void A_key_in_two_partitions_is_refused()
    {
        var record = Scenario.Record(Scenario.Start);
        _topic.Send([TestMessage.OfText(0, record, "e0"), TestMessage.OfText(1, record, "e0")]);

        Assert.Contains("partitioner", _topic.RunToEnd(_keyed).Refusal());
    }

    [Fact]
    public void The_key_is_the_entity_and_a_stray_message_without_one_is_rejected()
    {
        var keyed = TestMessage.OfText(0, """{"time":"2020-01-01T00:00:00Z"}""", key: "acme");
        _topic.Send([keyed, keyed with { Key = null }, keyed]);

        var summary = _topic.RunToEnd(_keyed).One("summary");

        Assert.Equal((2, 1), (summary.Number("attacks"), summary.Number("rejected")));
        Assert.Equal(
            "acme",
            Assert.Single(summary.GetProperty("entities").EnumerateArray()).Text("entity")
        );
    }

    [Fact]
    public void A_key_that_overrides_the_records_entity_is_logged_as_harmless_text()
    {
        var record = Scenario.Record(Scenario.Start, entity: "e0");
        _topic.Send([TestMessage.OfText(0, record, key: "{Key}\"\n\e[2J")]);

        var log = _topic.RunToEnd(_keyed).Succeeded().Error;

        Assert.Contains(
            """the entity e0, but has the key {Key}"\u000a\u001b[2J. With --keyed, the key""",
            log
        );
    }

    [Fact]
    public void A_group_whose_state_is_gone_does_not_silently_start_again()
    {
        _topic.SendKeyed(Scenario.Records());
        _topic.RunToEnd(_keyed).Succeeded();

        Assert.Contains(
            "holds no checkpoint",
            _topic.RunToEnd([.. _keyed[..2], _topic.NewTopic(), .. _keyed[3..]]).Refusal()
        );
    }

    private static IEnumerable<string> Unclosed(ToolResult[] runs) =>
        Scenario.Outputs(runs).Where(line => !line.Contains("\"closed\""));

    private static void AwaitAttacks(int count, BackgroundTool[] agents) =>
        Wait.Until(
            () =>
            {
                Thread.Sleep(500);
                return agents
                        .SelectMany(agent => agent.SoFar.Output.Split('\n'))
                        .Where(line => line.Contains("\"cause\":\"attack\""))
                        .Select(line => JsonElement.Parse(line).Text("id"))
                        .Distinct()
                        .Count() == count;
            },
            () => string.Join("\n\n", agents.Select(agent => agent.SoFar.Error))
        );

    private BackgroundTool Start(string checkpointEvery = "200ms") =>
        BackgroundTool.AsProcess(
            _topic.Run([.. _keyed, "--checkpoint-every", checkpointEvery, .. Scenario.NoTicks])
        );
}
