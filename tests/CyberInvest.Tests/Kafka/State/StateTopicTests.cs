using CyberInvest.Agent;
using CyberInvest.Kafka;
using CyberInvest.Tests.Agent.Running;

namespace CyberInvest.Tests.Kafka.State;

[Trait("Broker", "any")]
public sealed class StateTopicTests : IDisposable
{
    private readonly TestTopic _topic = TestTopic.OnAnyBroker();
    private readonly string _stateTopic;

    public StateTopicTests() => _stateTopic = _topic.NewStateTopic();

    public void Dispose() => _topic.Dispose();

    [Fact]
    public void Late_writes_of_a_stalled_agent_never_hide_its_successors_even_once_compacted()
    {
        using var stalled = Open(out _);
        stalled.Save([At(10, revision: 1)]);
        using var successor = Open(out var inherited);
        successor.Save([At(50, revision: 2)]);

        for (var revision = 2; revision < 12; revision++)
        {
            stalled.Save([At(10 + revision, revision)]);
        }

        using var next = Open(out var restored);
        Assert.Equal((10, 50), (inherited!.Positions[0].Next, restored!.Positions[0].Next));

        // What compaction leaves at the most thorough: each key's last value.
        next.Save([At(51, revision: 3)]);
        var left = _topic
            .Read(_stateTopic)
            .Where(message => message.Key!.StartsWith(_topic.Name, StringComparison.Ordinal))
            .GroupBy(message => message.Key)
            .Select(writes => writes.Last().Value)
            .OfType<byte[]>();
        Assert.Equal(51, CheckpointFormat.Read(Assert.Single(left), "test").Positions[0].Next);
    }

    [Fact]
    public void State_larger_than_a_message_comes_back_whole_and_a_half_written_one_is_passed_over()
    {
        var noise = new byte[1 << 20];
        new Random(1).NextBytes(noise);
        using var writer = Open(out _);
        writer.Save([
            At(7, revision: 1) with
            {
                Settings = new() { ["large"] = Convert.ToBase64String(noise) },
            },
        ]);
        using (var crashing = new AckedProducer(_topic.Cluster))
        {
            Assert.True(
                crashing.TrySend(
                    new(_stateTopic, 0),
                    new PieceKey(_topic.Name, 0, "cut", 0, 2).ToString(),
                    [1, 2, 3]
                )
            );
            Assert.True(crashing.TryFlush(Wait.Limit));
        }

        using var reader = Open(out var restored);

        Assert.Equal(noise, Convert.FromBase64String(restored!.Settings["large"]));
    }

    private Checkpoint At(long offset, long revision) =>
        new(
            Shard: 0,
            Feed: _topic.Name,
            Partitions: 4,
            Gaps: 0,
            revision,
            Settings: [],
            PolicyHash: 0,
            [new PartitionPosition(Partition: 0, offset, Taken: 0, Last: null, Memory: default)],
            new AgentState(Solved.Standard, new AgentOptions()).Snapshot()
        );

    private StateTopic Open(out Checkpoint? restored)
    {
        var store = new StateTopic(
            _topic.Cluster,
            _stateTopic,
            _topic.Name,
            _topic.Name,
            Scenario.Settings()
        );
        restored = store.Load([0], CancellationToken.None).SingleOrDefault();
        return store;
    }
}
