using System.Text.Json;
using Confluent.Kafka;
using CyberInvest.Tests.Agent.Running;

namespace CyberInvest.Tests.Kafka;

[Trait("Broker", "any")]
public sealed class RunTests : IDisposable
{
    private readonly TestTopic _topic = TestTopic.OnAnyBroker();

    public void Dispose() => _topic.Dispose();

    [Fact]
    public void Records_scattered_over_partitions_give_what_a_replay_gives()
    {
        var records = Scenario.Records(entities: 20);
        var outputTopic = _topic.NewTopic();
        _topic.Send(records, partitions: TestTopic.Partitions - 1);

        var replay = Scenario.Replay(records);
        var run = _topic.RunToEnd("--output-topic", outputTopic);

        Scenario.AssertSameSummary(replay, run);
        Assert.NotEmpty(run.All("alert"));
        Assert.Equal(Scenario.Outputs(replay), Scenario.Outputs(run));
        Assert.Equal(Scenario.Outputs(replay), _topic.ReadText(outputTopic).Order());
        Assert.All(_topic.Read(outputTopic), message =>
            Assert.Equal(JsonElement.Parse(message.Value).Text("entity"), message.Key)
        );
    }

    [Fact]
    public void Messages_of_many_records_are_merged_record_by_record()
    {
        var records = Scenario.Records();
        _topic.Send(
            records
                .Index()
                .GroupBy(record => (Partition: record.Index % 2, record.Index / 50))
                .Select(batch =>
                    TestMessage.OfLines(
                        batch.Key.Partition,
                        batch.Select(record => record.Item).Reverse()
                    )
                )
        );

        Scenario.AssertSameSummary(Scenario.Replay(records), _topic.RunToEnd());
    }

    [Fact]
    public void A_partition_without_years_that_starts_after_New_Year_is_not_misdated_silently()
    {
        const string Failure =
            " 10:00:00 h sshd[1]: Failed password for root from 192.0.2.1 port 50000 ssh2";
        _topic.Send([
            TestMessage.OfText(0, "Dec 30" + Failure),
            TestMessage.OfText(1, "Jan  2" + Failure),
        ]);

        Assert.Contains("read a year early", _topic.RunToEnd("--year", "2023").Error);
    }

    [Fact]
    public void An_empty_topic_gives_an_empty_summary() =>
        Assert.Equal(0, _topic.RunToEnd().One("summary").Number("records"));

    [Fact]
    public void Unreadable_messages_and_tombstones_are_counted_and_sent_to_the_dead_letter_topic()
    {
        var letters = _topic.NewTopic();
        var good = TestMessage.OfText(0, Scenario.Record(Scenario.Start));
        _topic.Send([
            good,
            TestMessage.OfText(0, """{"time":"noon"}"""),
            new TestMessage(0, Value: null, Key: "k"),
            new TestMessage(0, [0xFF, 0, 0xC3]),
            good,
        ]);

        var summary = _topic.RunToEnd("--dead-letter-topic", letters).One("summary");

        // A zero byte ends a record, so the binary message is two, in one letter.
        Assert.Equal((2, 4), (summary.Number("attacks"), summary.Number("rejected")));
        var found = _topic.ReadText(letters).Select(letter => JsonElement.Parse(letter)).ToList();
        Assert.Equal([1, 2, 3], found.Select(letter => letter.Number("position")));
        Assert.All(found, letter => Assert.NotEmpty(letter.Text("reason")!));
        Assert.Equal(
            ("""{"time":"noon"}""", "", "/wDD"),
            (found[0].Text("message"), found[1].Text("message"), found[2].Text("message_base64"))
        );
    }

    [Fact]
    public void Sigterm_ends_the_agent_with_a_summary_a_checkpoint_and_committed_offsets()
    {
        using var folder = new TempFolder();
        var records = Scenario.Records();
        var group = _topic.Name + "-group";
        _topic.Send(records);
        using var agent = BackgroundTool.AsProcess(
            _topic.Run(["--state", folder.Root, "--consumer-group", group, .. Scenario.NoTicks])
        );
        agent.AwaitAttacks(records.Length);

        Assert.Equal(records.Length, agent.Stop().One("summary").Number("attacks"));

        using var monitor = _topic.Cluster.Consumer(group, readKeys: false);
        var partitions = Enumerable
            .Range(0, TestTopic.Partitions)
            .Select(partition => new TopicPartition(_topic.Name, partition));
        Assert.Equal(
            records.Length,
            monitor.Committed(partitions, Wait.Limit).Sum(committed => committed.Offset.Value)
        );
        var again = _topic.RunToEnd("--state", folder.Root);
        Assert.Empty(again.All("recommendation"));
        Scenario.AssertSameSummary(Scenario.Replay(records), again);
    }

    [Fact]
    public void A_second_agent_in_the_same_group_takes_nothing_from_the_first()
    {
        var records = Scenario.Records();
        var args = _topic.Run(["--consumer-group", _topic.Name, .. Scenario.NoTicks]);
        using var first = BackgroundTool.InMemory(args);
        using var second = BackgroundTool.InMemory(args);
        Array.ForEach([first, second], agent => agent.AwaitLog("Caught up"));

        _topic.Send(records);

        Array.ForEach([first, second], agent => agent.AwaitAttacks(records.Length));
        Assert.All([first, second], agent =>
            Assert.Equal(records.Length, agent.Stop().One("summary").Number("attacks"))
        );
    }

    [Fact]
    public void The_wall_clock_moves_the_agent_only_after_the_backlog()
    {
        var records = Scenario.Records(entities: 20);
        _topic.Send(records);
        using var agent = BackgroundTool.InMemory(_topic.Run());

        agent.Await(seen =>
            seen.All("recommendation")
                .Exists(line =>
                    line.GetProperty("time").GetDateTimeOffset() > Scenario.Start.AddYears(3)
                )
        );

        var summary = agent.Stop().One("summary");
        Assert.Equal((records.Length, 0), (summary.Number("attacks"), summary.Number("late")));
    }

    [Fact]
    public void A_topic_that_does_not_exist_is_refused_and_not_created()
    {
        var args = _topic
            .Run("--stop-at-end")
            .Select(arg => arg == _topic.Name ? arg + "-typo" : arg)
            .ToArray();

        Assert.All([1, 2], _ =>
            Assert.Contains($"Topic {_topic.Name}-typo does not exist", Tool.Run(args).Refusal())
        );
    }
}
