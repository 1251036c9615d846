using System.Text;
using CyberInvest.Agent;

namespace CyberInvest.Tests.Agent.Running.Files;

public sealed class LogFollowerTests
{
    private const string Log = "app.log";

    private readonly MemoryFileSystem _folder = new();
    private readonly RecordingListener _listener = new();
    private DateTime _now = Scenario.Start.UtcDateTime;

    [Fact]
    public void A_rotation_before_any_one_operation_of_a_catch_up_skips_nothing()
    {
        var wasRotated = true;
        for (var rotateAt = 0; wasRotated; rotateAt++)
        {
            _folder.Files.Clear();
            _listener.Events.Clear();
            Append(Log, "a\n");
            RunToEnd();
            Rotate("b\n");
            Rotate("c\n");
            Rotate("d\n");
            var operations = 0;
            wasRotated = false;
            _folder.BeforeOperation = () =>
            {
                if (operations++ == rotateAt)
                {
                    Rotate("e\n");
                    wasRotated = true;
                }
            };

            RunToEnd();
            _folder.BeforeOperation = () => { };
            RunToEnd();

            Assert.Equal(wasRotated ? "abcde" : "abcd", string.Concat(_listener.Lines));
            Assert.Empty(_listener.Gaps);
        }
    }

    [Theory]
    [InlineData("app.log.1", "app.log.2", "app.log.3")]
    [InlineData("app.log.11", "app.log.10", "app.log.9")]
    [InlineData("app-2025-01-31.9.log", "app-2025-01-31.10.log", "app-2025-02-01.1.log")]
    [InlineData("app.log-31-01-2025", "app.log-01-02-2025", "app.log.old")]
    public void Rotated_files_are_read_in_the_order_of_their_writing(
        string first,
        string second,
        string third
    )
    {
        Append(Log, "a\n");
        RunToEnd();
        _folder.Move(Log, first);
        Append(second, "b\n");
        Append(third, "c\n");
        Append(Log, "d\n");

        RunToEnd();

        Assert.Equal(["a", "b", "c", "d"], _listener.Lines);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_checkpoint_with_no_mark_gives_a_warning_if_there_are_rotated_files(bool isRotated)
    {
        Append(Log + ".1", isRotated ? "a\n" : "");
        Append(Log, "b\n");
        using var follower = new LogFollower(Log, new LogPosition(Mark: null), _listener, _folder);

        _listener.ReadToEnd(follower);

        Assert.Equal(["b"], _listener.Lines);
        Assert.Equal(isRotated ? 1 : 0, _listener.Gaps.Count(gap => !gap.IsCertain));
    }

    [Fact]
    public void A_gzip_file_that_was_cut_short_is_a_gap()
    {
        Append(Log, "a\n");
        RunToEnd();
        _folder.Move(Log, Log + ".2");
        var whole = RotatingLog.Gzip(
            Encoding.UTF8.GetBytes(string.Join('\n', Enumerable.Range(0, 5000)))
        );
        _folder.Files[Log + ".1.gz"] = new MemoryFile
        {
            Bytes = whole[..(whole.Length / 2)],
            LastWrite = _now,
        };
        Append(Log, "z\n");

        RunToEnd();

        Assert.True(Assert.Single(_listener.Gaps).IsCertain);
        Assert.Equal("z", _listener.Lines.Last());
    }

    [Fact]
    public void A_file_compressed_in_another_format_while_it_is_open_is_finished_with_no_gap()
    {
        Append(Log, "a\n");
        using var follower = Follow();
        _listener.ReadToEnd(follower);

        Append(Log, "b\n");
        _folder.Files[Log + ".1.xz"] = new MemoryFile { Bytes = new byte[100], LastWrite = _now };
        _folder.Files.Remove(Log);
        Append(Log, "c\n");
        _listener.ReadToEnd(follower);

        Assert.Equal(["a", "b", "c"], _listener.Lines);
        Assert.Empty(_listener.Gaps);
    }

    [Fact]
    public void A_log_that_is_truncated_and_begins_again_with_the_only_line_read_is_reported()
    {
        Append(Log, "header\n");
        using var follower = Follow();
        _listener.ReadToEnd(follower);

        Append(Log + ".1", "header\na\n");
        Append(Log, "b\n");
        _listener.ReadToEnd(follower);

        Assert.Equal(["header", "b"], _listener.Lines);
        Assert.Contains("in both app.log.1 and app.log", Assert.Single(_listener.Gaps).Description);
    }

    [Fact]
    public void A_line_that_grew_after_it_was_read_is_reported()
    {
        Append(Log, "a\nb");
        RunToEnd();
        Append(Log, "c\nd\n");

        RunToEnd();

        Assert.Equal(["a", "b", "d"], _listener.Lines);
        Assert.Contains("line 2", Assert.Single(_listener.Gaps).Description);
    }

    [Fact]
    public void A_partly_used_line_is_read_again()
    {
        Append(Log, "a\nb\n");
        RunToEnd();
        using var follower = new LogFollower(
            Log,
            _listener.Position!.Value with
            {
                RereadsMarkedLine = true,
            },
            _listener,
            _folder
        );

        _listener.ReadToEnd(follower);

        Assert.Equal(["a", "b", "b"], _listener.Lines);
    }

    private void Append(string name, string text)
    {
        _now = _now.AddSeconds(1);
        _folder.Files.TryAdd(name, new MemoryFile());
        var file = _folder.Files[name];
        file.Bytes = [.. file.Bytes, .. Encoding.UTF8.GetBytes(text)];
        file.LastWrite = _now;
    }

    private void Rotate(string newText)
    {
        for (var number = _folder.Files.Count; number > 0; number--)
        {
            _folder.Move($"{Log}.{number}", $"{Log}.{number + 1}");
        }

        _folder.Move(Log, Log + ".1");
        Append(Log, newText);
    }

    private LogFollower Follow() =>
        new(Log, _listener.Position, _listener, _folder) { ReadsUnendedLine = true };

    private void RunToEnd()
    {
        using var follower = Follow();
        _listener.ReadToEnd(follower);
    }
}
