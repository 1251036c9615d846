using System.IO.Compression;
using System.Text;

namespace CyberInvest.Tests.Agent.Running.Files;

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
        using (
            var compressed = new GZipStream(File.Create(Log + ".2.gz"), CompressionLevel.Fastest)
        )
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

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_log_that_was_empty_at_the_stop_is_read_from_the_file_it_was_rotated_to(
        bool hasOlderFile
    )
    {
        if (hasOlderFile)
        {
            Append(Log + ".1", 0..5);
        }

        Append(Log, 0..0);
        RunToEnd().Succeeded();
        Append(Log, 5..30);
        if (hasOlderFile)
        {
            File.Move(Log + ".1", Log + ".2");
        }

        File.Move(Log, Log + ".1");
        Append(Log, 30..);

        var run = RunToEnd();

        Scenario.AssertSameSummary(Scenario.Replay(Records[5..]), run);
        Assert.Equal(
            !hasOlderFile,
            run.Error.Contains("may have been missed", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_broken_link_with_a_rotated_name_is_passed_over()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs symbolic links");
        File.CreateSymbolicLink(Log + ".1", _folder["gone"]);
        Append(Log, ..);

        Scenario.AssertSameSummary(Scenario.Replay(Records), RunToEnd());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(15)]
    public void Runs_of_logrotate_while_the_agent_catches_up_skip_no_file(int laterRotations)
    {
        const int Rotations = 20;
        const int RecordsPerFile = 50;
        var records = Scenario.Records(entities: 20)[
            ..((1 + Rotations + laterRotations) * RecordsPerFile)
        ];
        var files = records.Chunk(RecordsPerFile).ToArray();
        File.WriteAllLines(Log, files[0]);
        RunToEnd().Succeeded();
        Array.ForEach(files[1..^laterRotations], RotateAndWrite);

        using var agent = BackgroundTool.InMemory(
            Scenario.Run(["--follow", Log, "--state", _folder["state"], .. Scenario.NoTicks])
        );
        agent.AwaitAttacks(1);
        Array.ForEach(files[^laterRotations..], RotateAndWrite);

        agent.AwaitAttacks(records.Length - RecordsPerFile);
        Scenario.AssertSameSummary(Scenario.Replay(records), agent.Stop());
        Assert.DoesNotContain("missed", agent.SoFar.Error);
    }

    [Theory]
    [InlineData(".1.xz", "eve.json.1.xz cannot be read")]
    [InlineData(".1.bz2", "eve.json.1.bz2 cannot be read")]
    [InlineData(".1.zst", "eve.json.1.zst cannot be read")]
    [InlineData(".1.gz", "eve.json.1.gz cannot be read")]
    [InlineData(".0", "missing between eve.json.2 and eve.json.0")]
    public void A_rotated_file_that_is_unreadable_or_missing_is_refused_until_the_gap_is_accepted(
        string suffix,
        string refusal
    )
    {
        Append(Log, 0..10);
        RunToEnd().Succeeded();
        File.Move(Log, Log + ".2");
        File.WriteAllText(Log + suffix, new string('\n', 100));
        Append(Log, 20..);

        Assert.Contains(refusal, RunToEnd().Refusal());
        Scenario.AssertSameSummary(
            Scenario.Replay([.. Records[..10], .. Records[20..]]),
            RunToEnd("--accept-gap")
        );
        RunToEnd().Succeeded();
    }

    [Fact]
    public void A_stop_just_after_a_header_that_every_file_has_loses_nothing()
    {
        const string Header = "source,time\n";
        File.WriteAllText(Log + ".1", Header + "a,2020-01-01T00:00:00Z\n");
        File.WriteAllText(Log, Header);
        RunToEnd().Succeeded();
        File.AppendAllText(Log, "b,2020-01-02T00:00:00Z\n");
        File.Move(Log + ".1", Log + ".2");
        File.Move(Log, Log + ".1");
        File.WriteAllText(Log, Header + "c,2020-01-03T00:00:00Z\n");

        var run = RunToEnd();

        Assert.Equal(2, run.One("summary").Number("attacks"));
        Assert.DoesNotContain("missed", run.Error);
    }

    private static void Append(string path, Range records) =>
        File.AppendAllLines(path, Records[records]);

    private static void AssertEndsLikeReplay(BackgroundTool agent, int records)
    {
        agent.AwaitAttacks(records);
        Scenario.AssertSameSummary(Scenario.Replay(Records[..records]), agent.Stop());
    }

    private void RotateAndWrite(string[] records)
    {
        var rules = _folder.Write(
            "rules",
            $"\"{Log}\" {{\n rotate 40\n compress\n delaycompress\n create\n}}\n"
        );
        using var logrotate = BackgroundTool.Other(
            Paths.Program("logrotate"),
            ["--force", "--state", _folder["rotations"], rules]
        );
        logrotate.Ended().Succeeded();
        File.AppendAllLines(Log, records);
    }

    private BackgroundTool Follow() =>
        BackgroundTool.InMemory(Scenario.Run(["--follow", Log, .. Scenario.NoTicks]));

    private ToolResult RunToEnd(params string[] more) =>
        Tool.Run(
            Scenario.Run(["--follow", Log, "--state", _folder["state"], "--stop-at-end", .. more])
        );
}
