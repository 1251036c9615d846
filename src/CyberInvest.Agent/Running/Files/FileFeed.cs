namespace CyberInvest.Agent;

/// <summary>
/// Follows a growing, rotating log. Files are known by the last line read from them rather than by name or inode,
/// which works alike for renaming, copy-and-truncate and compression, and across restarts.
/// </summary>
internal sealed class FileFeed(string path, RunSettings settings) : IFeed
{
    private Lane _lane = null!;
    private LogFile _file = null!;
    private CancellationToken _stop;
    private FeedHealth _health;
    private long _offset;

    // The last line read from the open file.
    private MessageMark? _mark;
    private bool _awaitsNewFile;

    public string Name => "file " + path;

    public string Identity => "a followed file";

    public void Start(IShardHost host, CancellationToken stop)
    {
        (_lane, _stop) = (host.Open([0])[0].AddLane(0, path), stop);
        (_lane.IsAtEnd, _offset) = (true, _lane.Received);
        var mark = _lane.LastReceived;
        if (mark is null || !Resume(mark))
        {
            Switch(LogFile.Open(path) ?? throw new InvalidDataException($"{path}: there is no such file to follow. Check the path."));
            if (mark is not null)
            {
                settings.Gaps.Meet($"{path}: line {mark.Place.Line}, the last one read, is not in this file or a rotated copy beside it");
                _lane.RestartAt(_offset);
            }
        }
    }

    public void Poll(TimeSpan wait)
    {
        var now = settings.Clock.GetUtcNow();
        var (moved, problem) = (false, (string?)null);
        try
        {
            moved = ReadLines() || MoveToNextFile() || (settings.StopAtEnd && Deliver(_file.LastLine()));
            problem = moved || settings.StopAtEnd || File.Exists(path) ? null : "the file is missing";
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException && !settings.StopAtEnd)
        {
            // Rotation creates the new file before it sets the permissions.
            problem = fault.Message.TrimEnd('.');
        }

        _health = new(moved || problem is not null ? null : now, _file.UnreadBytes, problem);
        if (!moved && !settings.StopAtEnd)
        {
            _stop.WaitHandle.WaitOne(wait);
        }
    }

    public FeedHealth Health() => _health;

    public void Commit(IEnumerable<Bookmark> bookmarks)
    {
        // A file keeps no record of its readers.
    }

    public void Dispose() => _file?.Dispose();

    private bool RecoverFromCut()
    {
        if (!_file.WasCut(_mark))
        {
            return false;
        }

        if (_mark is not null && Resume(_mark))
        {
            return true;
        }

        if (LogFile.Open(path) is not { } file)
        {
            return false;
        }

        settings.Notices.Warn($"{path} was truncated and no copy lies beside it. Lines written just before that may have been missed.");
        Switch(file);
        _lane.RestartAt(_offset);
        return true;
    }

    private bool ReadLines()
    {
        // Checked after fetching: a cut just after an earlier check would pass the middle of the new contents for the next lines.
        var fetched = _file.Fetch();
        if (RecoverFromCut())
        {
            return true;
        }

        while (_file.NextLine() is { } line)
        {
            Deliver(line);
        }

        return fetched;
    }

    private bool MoveToNextFile()
    {
        using var named = LogFile.Open(path);
        var length = named?.Length ?? 0;
        if (_mark is null || (!_file.IsCompressed && named?.Holds(_mark) is true))
        {
            // A longer file under the same name is another one: a rewritten copy, or the successor of a log that was still empty.
            return length > _file.Length && (_mark is null ? Finish(path) : Resume(_mark));
        }

        // A writer keeps to the renamed file until it is told to reopen, which only a line in the new file proves.
        if (_awaitsNewFile && length == 0)
        {
            return false;
        }

        var found = Generations.Find(path, _mark);
        found?.File.Dispose();
        var next = (found?.Later ?? [path]).FirstOrDefault(LogFile.HasContent);
        _awaitsNewFile = next is null;
        return next is not null && Finish(next);
    }

    private bool Finish(string next)
    {
        if (!ReadLines() && LogFile.Open(next) is { } file)
        {
            Deliver(_file.LastLine());
            Switch(file);
        }

        return true;
    }

    private bool Resume(MessageMark mark)
    {
        if (Generations.Find(path, mark) is not var (file, _))
        {
            return false;
        }

        Switch(file);
        (_mark, _offset) = (mark, mark.Offset);
        return true;
    }

    private void Switch(LogFile file)
    {
        _file?.Dispose();
        (_file, _mark, _awaitsNewFile) = (file, null, false);
    }

    private bool Deliver((byte[] Text, FilePlace Place) line)
    {
        if (line is ([0xFF, 0xFE, ..] or [0xFE, 0xFF, ..], { Line: 1 }))
        {
            throw new InvalidDataException($"{path}: this file is UTF-16, and only UTF-8 can be followed. Have it written as UTF-8.");
        }

        if (line.Text.AsSpan().Trim(" \t"u8).IsEmpty)
        {
            return false;
        }

        var message = new FeedMessage(_offset++, line.Text, Place: line.Place);
        _lane.Add(message);
        _mark = message.Mark();
        return true;
    }
}
