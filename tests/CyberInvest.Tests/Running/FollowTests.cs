using System.IO.Compression;
using System.Text;

namespace CyberInvest.Tests.Running;

public sealed class FollowTests : IDisposable
{
    private static readonly string[] Records = Scenario.Records()[..60];

    private readonly TempFolder _folder = new();

    private string Log => _folder["eve.json"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_line_still_being_written_waits_for_its_end()
    {
        File.WriteAllText(Log, Records[0] + "\r\n\n" + Records[1][..20]);
        using var agent = Follow();
        agent.AwaitLog("Caught up");

        File.AppendAllText(Log, Records[1][20..] + "\n");

        AssertEndsLikeReplay(agent, 2);
    }

    [Fact]
    public void Lines_written_to_a_renamed_file_are_read_before_those_of_the_new_one()
    {
        Append(Log, 0..20);
        using var agent = Follow();
        agent.AwaitLog("Caught up");

        File.Move(Log, Log + ".1");
        agent.AwaitLog("the file is missing");
        Append(Log, 0..0);
        agent.AwaitLog("Caught up", times: 2);
        Append(Log + ".1", 20..30);
        Append(Log, 30..);

        AssertEndsLikeReplay(agent, 60);
    }

    [Fact]
    public void A_copied_and_truncated_file_is_finished_from_its_copy()
    {
        Append(Log, 0..10);
        using var agent = Follow();
        agent.AwaitAttacks(10);

        Append(Log + ".1", 0..20);
        File.WriteAllLines(Log, Records[20..]);

        AssertEndsLikeReplay(agent, 60);
    }

    [Fact]
    public void A_file_truncated_without_a_copy_is_read_again_with_a_warning()
    {
        Append(Log, 0..10);
        using var agent = Follow();
        agent.AwaitAttacks(10);

        File.WriteAllText(Log, new string('\0', 700) + string.Join('\n', Records[10..]) + "\n");

        AssertEndsLikeReplay(agent, 60);
        Assert.Contains("was truncated", agent.SoFar.Error);
    }

    [Fact]
    public void A_file_rotated_while_still_empty_is_followed()
    {
        Append(Log, 0..0);
        using var agent = Follow();
        agent.AwaitLog("Caught up");

        File.Move(Log, Log + ".1");
        Append(Log, ..);

        AssertEndsLikeReplay(agent, 60);
    }

    [Fact]
    public void Rotations_and_compression_while_the_agent_was_stopped_lose_nothing()
    {
        Append(Log, 0..10);
        RunToEnd().Succeeded();
        Append(Log, 10..20);
        using (var compressed = new GZipStream(File.Create(Log + ".2.gz"), CompressionLevel.Fastest))
        {
            compressed.Write(File.ReadAllBytes(Log));
        }

        Append(Log + ".1", 20..40);
        Append(_folder["eve-other.json"], 0..5);
        File.WriteAllLines(Log, Records[40..]);

        Scenario.AssertSameSummary(Scenario.Replay(Records), RunToEnd());
    }

    [Fact]
    public void A_file_that_no_longer_holds_the_last_line_read_is_refused_until_the_gap_is_accepted()
    {
        Append(Log, 0..10);
        RunToEnd().Succeeded();
        File.WriteAllLines(Log, Records[10..]);

        Assert.Contains("line 10, the last one read", RunToEnd().Refusal());
        Scenario.AssertSameSummary(Scenario.Replay(Records), RunToEnd("--accept-gap"));
    }

    [Fact]
    public void A_csv_header_is_remembered_across_a_restart()
    {
        File.WriteAllText(Log, "source,time\na,2020-01-01T00:00:00Z\n");
        RunToEnd().Succeeded();
        File.AppendAllText(Log, "b,2020-01-02T00:00:00Z");

        var summary = RunToEnd().One("summary");

        Assert.Equal((2, 0), (summary.Number("attacks"), summary.Number("rejected")));
    }

    [Fact]
    public void An_endless_line_is_rejected_and_the_next_is_read()
    {
        File.WriteAllLines(Log, [Records[0], "{" + new string('x', 3 << 20), Records[1]]);

        var summary = RunToEnd().One("summary");

        Assert.Equal((2, 1), (summary.Number("attacks"), summary.Number("rejected")));
    }

    [Fact]
    public void A_missing_file_and_one_in_utf16_are_refused()
    {
        Assert.Contains("no such file", RunToEnd().Refusal());
        File.WriteAllLines(Log, Records, Encoding.Unicode);
        Assert.Contains("UTF-16", RunToEnd().Refusal());
    }

    private static void Append(string path, Range records) => File.AppendAllLines(path, Records[records]);

    private static void AssertEndsLikeReplay(BackgroundTool agent, int records)
    {
        agent.AwaitAttacks(records);
        Scenario.AssertSameSummary(Scenario.Replay(Records[..records]), agent.Stop());
    }

    private BackgroundTool Follow() => BackgroundTool.InMemory(Scenario.Run(["--follow", Log, .. Scenario.NoTicks]));

    private ToolResult RunToEnd(params string[] more) =>
        Tool.Run(Scenario.Run(["--follow", Log, "--state", _folder["state"], "--stop-at-end", .. more]));
}
