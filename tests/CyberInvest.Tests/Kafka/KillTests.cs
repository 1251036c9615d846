using CyberInvest.Agent;
using CyberInvest.Tests.Agent.Running;

namespace CyberInvest.Tests.Kafka;

[Trait("Broker", "any")]
public sealed class KillTests
{
    private const int Kills = 20;

    [Fact]
    public void An_agent_killed_twenty_times_ends_as_an_uninterrupted_one_and_delivers_every_output()
    {
        using var topic = TestTopic.OnAnyBroker();
        using var folder = new TempFolder();
        var records = Scenario.Records(entities: 150);
        var random = new Random(7);
        var runs = new List<ToolResult>();
        var size = (records.Length / Kills) + 1;
        string[] flags = ["--state", folder.Root, "--group", "1d"];
        foreach (var (round, slice) in records.Chunk(size).Index())
        {
            topic.Send(slice);
            using var agent = BackgroundTool.AsProcess(
                topic.Run([.. flags, "--checkpoint-every", "1ms", .. Scenario.NoTicks])
            );

            // Half the kills fall among the first outputs of a run, and half soon after a
            // checkpoint of new records.
            agent.Await(seen =>
                round % 2 == 0
                    ? seen.Output.Length > 0
                    : Stored(folder["checkpoint"]) > round * size
            );
            Thread.Sleep(random.Next(40));
            runs.Add(agent.Kill());
        }

        runs.Add(topic.RunToEnd(flags));

        var replay = Scenario.Replay(records, "--group", "1d");
        Assert.Equal(Kills + 1, runs.Count);
        Scenario.AssertSameSummary(replay, runs[^1]);
        Assert.Equal(Scenario.Outputs(replay), Scenario.Outputs(runs));
        Assert.True(
            runs[^1].All("recommendation").Count < records.Length / 2,
            "the last run should have resumed, not started again"
        );
    }

    private static long Stored(string path) =>
        File.Exists(path) ? CheckpointFormat.Read(File.ReadAllBytes(path), path).Messages : 0;
}
