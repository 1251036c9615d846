namespace CyberInvest.Tests.Agent.Running;

public sealed class StateTests : IDisposable
{
    private static readonly string[] Records = Scenario.Records();

    private readonly TempFolder _folder = new();

    private string Checkpoint => _folder["state/checkpoint"];

    private string[] Follow => ["--follow", _folder["log"], "--state", _folder["state"]];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void An_alert_open_at_a_restart_closes_under_the_same_id()
    {
        string[] burst =
        [
            .. Enumerable
                .Range(0, 30)
                .Select(hour => Scenario.Record(Scenario.Start.AddHours(hour))),
        ];

        var opened = Run(burst).All("alert").Single(alert => alert.Text("kind") == "cluster");
        var closed = Run([Scenario.Record(Scenario.Start.AddMonths(8))])
            .All("alert")
            .Single(alert => alert.Text("kind") == "cluster");

        Assert.Equal(
            ("opened", "closed", opened.Text("id")),
            (opened.Text("state"), closed.Text("state"), closed.Text("id"))
        );
    }

    [Fact]
    public void Duplicates_and_groups_are_remembered_across_a_restart()
    {
        const string Record = """{"time":"2020-01-01T00:00:00Z","source":"a","id":"1"}""";
        Run([Record], "--group", "1h").Succeeded();

        var summary = Run(
                [Record, """{"time":"2020-01-01T00:30:00Z","source":"a"}"""],
                "--group",
                "1h"
            )
            .One("summary");

        Assert.Equal(
            (1, 1, 1),
            (summary.Number("attacks"), summary.Number("duplicates"), summary.Number("grouped"))
        );
    }

    [Fact]
    public void A_version_1_checkpoint_still_resumes()
    {
        string[] flags = ["--group", "1d"];
        var records = File.ReadAllLines(Paths.Data("running/records.jsonl"));
        Directory.CreateDirectory(_folder["state"]);
        File.Copy(Paths.Data("running/version-1.checkpoint"), Checkpoint);

        var resumed = Run(records, flags);
        var replay = Scenario.Replay(records, flags);

        // It was written under the standard policy of its day, so levels agree to the solver's
        // accuracy rather than exactly.
        Assert.Contains("Records so far: 100.", resumed.Error);
        Scenario.AssertSameSummary(replay, resumed, tolerance: 0.005);
        Assert.Equal(replay.All("alert")[^1].Text("id"), resumed.All("alert")[^1].Text("id"));
    }

    [Theory]
    [InlineData("flipped", "damaged")]
    [InlineData("cut", "cut short")]
    [InlineData("empty", "cut short")]
    [InlineData("newer", "Upgrade")]
    [InlineData("other", "not a checkpoint")]
    public void A_damaged_checkpoint_is_refused_and_left_as_it_is(string damage, string expected)
    {
        Run(Records).Succeeded();
        var bytes = File.ReadAllBytes(Checkpoint);
        var version = bytes.AsSpan().IndexOf("checkpoint"u8) + "checkpoint".Length;
        bytes = damage switch
        {
            "flipped" => [.. bytes[..^9], (byte)~bytes[^9], .. bytes[^8..]],
            "cut" => bytes[..^1],
            "empty" => [],
            "newer" => [.. bytes[..version], 99, .. bytes[(version + 1)..]],
            _ => File.ReadAllBytes(Paths.StandardPolicy),
        };
        File.WriteAllBytes(Checkpoint, bytes);

        var refusal = Run([]).Refusal();

        Assert.Contains(Checkpoint, refusal);
        Assert.Contains(expected, refusal);
        Assert.Equal(bytes, File.ReadAllBytes(Checkpoint));
    }

    [Fact]
    public void A_second_agent_on_the_same_folder_is_refused()
    {
        File.WriteAllLines(_folder["log"], Records);
        using var first = BackgroundTool.AsProcess(Scenario.Run([.. Follow, .. Scenario.NoTicks]));
        first.AwaitLog("Caught up");

        Assert.Contains("another agent is using this state folder", Run([]).Refusal());
        first.Kill();
        Scenario.AssertSameSummary(Scenario.Replay(Records), Run([]));
    }

    [Theory]
    [InlineData("--group", "10m")]
    [InlineData("--where", "source=s1")]
    [InlineData("--entity-field", "source")]
    [InlineData("--spend", "reported")]
    [InlineData("--horizon", "rolling")]
    public void Other_settings_are_refused_until_the_change_is_accepted(string flag, string value)
    {
        Run(Records[..50]).Succeeded();

        Assert.Contains($"{flag} was", Run(Records[50..], flag, value).Refusal());
        Assert.Equal(
            Records.Length,
            Run([], flag, value, "--accept-changes").One("summary").Number("records")
        );
        Run([], flag, value).Succeeded();
    }

    [Fact]
    public void The_state_of_a_file_is_refused_for_a_topic()
    {
        using var topic = Kafka.TestTopic.OnEmbeddedBroker();
        Run(Records[..50]).Succeeded();
        topic.Send(Records[50..]);

        Assert.Contains(
            "holds the state of a followed file",
            topic.RunToEnd("--state", _folder["state"]).Refusal()
        );
        Scenario.AssertSameSummary(
            Scenario.Replay(Records),
            topic.RunToEnd("--state", _folder["state"], "--accept-gap")
        );
    }

    [Fact]
    public void Strict_stops_at_a_bad_record_every_time()
    {
        File.WriteAllLines(_folder["log"], [Records[0], """{"time":"noon"}"""]);

        Assert.Contains("log:2:", Run([], "--strict").Refusal());
        Assert.Contains("log:2:", Run([], "--strict").Refusal());
    }

    private ToolResult Run(string[] more, params string[] flags)
    {
        File.AppendAllLines(_folder["log"], more);
        return Tool.Run(Scenario.Run([.. Follow, "--stop-at-end", .. flags]));
    }
}
