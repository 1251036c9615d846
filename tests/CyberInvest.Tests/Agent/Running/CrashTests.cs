using CyberInvest.Agent;
using CyberInvest.Kafka;
using CyberInvest.Tests.Kafka;

namespace CyberInvest.Tests.Agent.Running;

public sealed class CrashTests
{
    [Theory]
    [InlineData("outputs written")]
    [InlineData("outputs half acknowledged")]
    [InlineData("outputs acknowledged")]
    [InlineData("checkpoint begun")]
    [InlineData("checkpoint half written")]
    [InlineData("checkpoint written but not renamed")]
    [InlineData("checkpoint stored")]
    public void Crashes_at_a_step_of_the_checkpoint_lose_nothing_and_count_nothing_twice(
        string fatalStep
    )
    {
        using var topic = TestTopic.OnEmbeddedBroker();
        using var folder = new TempFolder();
        var random = new Random(fatalStep.Length);

        // Messages of seven records, so that checkpoints fall inside them.
        var partitions = Scenario
            .Records(entities: 80)
            .GroupBy(_ => random.Next(TestTopic.Partitions));
        foreach (var partition in partitions)
        {
            topic.Send(
                partition.Chunk(7).Select(lines => TestMessage.OfLines(partition.Key, lines))
            );
        }

        var expected = new List<AgentOutput>();
        var uninterrupted = Run(topic, folder["whole"], expected, _ => { });

        var delivered = new List<AgentOutput>();
        for (var crash = 0; crash < 3; crash++)
        {
            var step = CrashAt(fatalStep, occurrence: 1 + random.Next(2));
            Assert.Throws<Crash>(() => Run(topic, folder["cut"], delivered, step));
        }

        Assert.Equal(uninterrupted, Run(topic, folder["cut"], delivered, _ => { }));
        Assert.Equal(expected, delivered.Distinct().ToList());
        Assert.Equal(
            ["checkpoint", "lock"],
            Directory.GetFiles(folder["cut"]).Select(Path.GetFileName).Order()
        );
    }

    private static Action<string> CrashAt(string fatalStep, int occurrence)
    {
        var seen = 0;
        return step =>
        {
            if (step != fatalStep)
            {
                return;
            }

            seen++;
            if (seen == occurrence)
            {
                throw new Crash();
            }
        };
    }

    private static EntityState[] Run(
        TestTopic topic,
        string folder,
        List<AgentOutput> delivered,
        Action<string> step
    )
    {
        var settings = Scenario.Settings() with
        {
            StopAtEnd = true,
            CheckpointEvery = TimeSpan.Zero,
            Clock = new StillTimer(),
        };
        var sink = new TestSink(step);
        using var store = new CrashingStore(new(folder), step);
        using var feed = new WholeTopicFeed(topic.Cluster, topic.Name, "crashing", settings);
        using var agent = new RunningAgent(settings, feed, [sink], store);
        try
        {
            agent.Run(CancellationToken.None);
            return agent.Inspect(agentStates => agentStates[0].Entities.ToArray());
        }
        finally
        {
            delivered.AddRange(sink.Acknowledged);
        }
    }

    private sealed class Crash : Exception;

    /// <summary>Makes checkpoints seem to cost nothing, so that one follows every batch.</summary>
    private sealed class StillTimer : TimeProvider
    {
        public override long GetTimestamp() => 0;
    }

    private sealed class CrashingStore(CheckpointFolder folder, Action<string> step)
        : ICheckpointStore
    {
        public string Name => folder.Name;

        public IReadOnlyList<Checkpoint> Load(IReadOnlyList<int> shards, CancellationToken stop) =>
            folder.Load(shards, stop);

        public void Save(IReadOnlyList<Checkpoint> checkpoints)
        {
            var bytes = CheckpointFormat.Write(checkpoints[0]);
            var temporary = Name + ".crash.tmp";
            step("checkpoint begun");
            File.WriteAllBytes(temporary, bytes[..(bytes.Length / 2)]);
            step("checkpoint half written");
            File.WriteAllBytes(temporary, bytes);
            step("checkpoint written but not renamed");
            File.Delete(temporary);
            folder.Save(checkpoints);
            step("checkpoint stored");
        }

        public void Dispose() => folder.Dispose();
    }
}
