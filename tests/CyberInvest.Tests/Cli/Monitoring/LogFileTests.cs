using System.Text.Json;
using CyberInvest.Cli.Monitoring;
using CyberInvest.Cli.Shell;
using CyberInvest.Tests.Agent.Running;

namespace CyberInvest.Tests.Cli;

public sealed class LogFileTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Terminal _terminal = new(
        Stream.Null,
        Stream.Null,
        TextWriter.Null,
        TimeProvider.System
    );

    public void Dispose()
    {
        _terminal.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void Every_alert_is_a_line_of_JSON_whatever_its_entity_is_called()
    {
        const string Name = "a\"}\n{\"forged\":{Rate}";

        var run = Run([
                .. Scenario.Records(),
                .. Enumerable.Repeat(Scenario.Record(Scenario.Start, Name), 9),
            ])
            .Succeeded();

        var logged = Lines().Where(line => line.TryGetProperty("Kind", out _)).ToList();
        Assert.Equal(
            run.All("alert").Select(alert => alert.Text("id")),
            logged.Select(line => line.Text("Id"))
        );
        Assert.Contains(logged, line => line.Text("Entity") == Name);
    }

    [Fact]
    public void A_notice_has_its_plain_text_its_name_and_its_fields()
    {
        var records = Scenario.Records(entities: 20);
        var feed = "file " + _folder["input"];
        var text = $"Caught up with {feed}. Records so far: {records.Length:N0}.";

        var run = Run(records).Succeeded();

        var line = Lines().Single(line => line.Text("@m") == text);
        Assert.Equal(text, line.Text("Notice"));
        Assert.Equal("CaughtUp", line.GetProperty("EventId").Text("Name"));
        Assert.Equal(feed, line.Text("Feed"));
        Assert.Equal(records.Length, line.Number("Records"));
        Assert.Contains($"INF {text}", run.Error);
    }

    [Fact]
    public void The_error_that_ends_the_agent_is_its_last_line()
    {
        var message = Run(["{\"time\":\"never\"}"], "--strict").Refusal();

        var last = Lines()[^1];
        Assert.Equal("Fatal", last.Text("@l"));
        Assert.Contains(
            $"error: {last.Text("Error")!.Split('\n')[0]}\n",
            message.ReplaceLineEndings("\n")
        );
    }

    [Fact]
    public void Full_files_roll_over_and_old_ones_are_deleted()
    {
        var file = new LogFile(_folder["logs/agent.jsonl"], _terminal, bytesPerFile: 1000);
        for (var number = 1; number <= 1000; number++)
        {
            file.Logger.Information("Line {Number}", number);
        }

        file.Close();

        Assert.Equal(LogFile.FilesKept, Directory.GetFiles(_folder["logs"]).Length);
        Assert.Equal(1000, Lines().Max(line => line.Number("Number")));
    }

    [Fact]
    public void A_place_that_cannot_be_written_is_refused_at_the_start()
    {
        _folder.Write("logs", "a file where the folder should be");

        Assert.Contains("Give --log-file a place", Run([]).Refusal());
    }

    [Fact]
    public void A_full_disk_is_reported_once_and_fails_nothing()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "needs /dev/full");
        Directory.CreateDirectory(_folder["logs"]);

        // Tomorrow's file too, in case the test runs across midnight.
        foreach (var day in new[] { DateTime.Now, DateTime.Now.AddDays(1) })
        {
            File.CreateSymbolicLink(_folder[$"logs/agent{day:yyyyMMdd}.jsonl"], "/dev/full");
        }

        var run = Run(Scenario.Records()).Succeeded();

        Assert.Single(run.Error.Split('\n'), line =>
            line.Contains("Cannot write the log", StringComparison.Ordinal)
        );
    }

    private ToolResult Run(string[] records, params string[] flags)
    {
        File.WriteAllLines(_folder["input"], records);
        return Tool.Run(
            Scenario.Run([
                "--follow",
                _folder["input"],
                "--stop-at-end",
                "--log-file",
                _folder["logs/agent.jsonl"],
                .. flags,
            ])
        );
    }

    private List<JsonElement> Lines() =>
        [
            .. Directory
                .GetFiles(_folder["logs"])
                .Order(StringComparer.Ordinal)
                .SelectMany(File.ReadLines)
                .Select(line => JsonElement.Parse(line)),
        ];
}
