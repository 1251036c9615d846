namespace CyberInvest.Agent;

internal enum FollowState
{
    /// <summary>There may be more to read at once.</summary>
    Reading,

    /// <summary>
    /// A rotation seems to be under way. Read again after about a tenth of a second.
    /// </summary>
    Waiting,

    AtEnd,

    /// <summary>All has been read, and no file has the log's name.</summary>
    Missing,
}

/// <summary>
/// Follows a growing, rotating log, and gives its listener each line once or reports a gap. Files
/// are known by their content rather than by name or inode, which works alike for renaming,
/// copy-and-truncate and compression, and across restarts. Whenever the folder changes, the
/// follower finds its mark in a new <see cref="LogSnapshot"/> and keeps the later files open.
/// </summary>
/// <param name="path">The log.</param>
/// <param name="start">Null for a first start, which reads only the named file.</param>
/// <param name="listener">Called only from within <see cref="Read"/>.</param>
/// <param name="fileSystem">Where the log is.</param>
internal sealed class LogFollower(
    string path,
    LogPosition? start,
    ILogListener listener,
    ILogFileSystem fileSystem
) : IDisposable
{
    // logrotate renumbers files one by one, so a number is briefly missing in every rotation. This
    // many looks take two seconds.
    private const int LooksForMissingNumber = 20;

    private readonly LogFolder _folder = new(path, fileSystem);
    private readonly LogCursor _cursor = new(start.GetValueOrDefault(), listener);
    private readonly Queue<QueuedFile> _queue = new();
    private LogLineReader? _reader;
    private bool _readsLiveFile;
    private LogFile? _cutFile;

    // The folder as the last snapshot saw it. The listing is null while a new snapshot is needed.
    private List<FolderEntry>? _listing;
    private FileState? _liveState;

    private List<FolderEntry> _listingWithMissingNumber = [];
    private int _looks;

    /// <summary>
    /// Whether the log is taken to be finished, so that a last line with no line end is read too.
    /// </summary>
    public bool ReadsUnendedLine { get; init; }

    public long UnreadBytes =>
        (_reader?.UnreadBytes ?? 0) + _queue.Sum(queued => queued.File.State.Length);

    /// <summary>
    /// Takes one bounded step, and never waits. It can be called again after a fault of the file
    /// system.
    /// </summary>
    public FollowState Read()
    {
        if (_listing is null)
        {
            return Locate();
        }

        if (_reader is not null && ReadFile(_reader) is { } state)
        {
            return state;
        }

        if (_queue.Count == 0)
        {
            return LookForChange();
        }

        if (PassUnendedLine())
        {
            return FollowState.Reading;
        }

        EnterNextFile();
        if (_reader is null)
        {
            return FollowState.Reading;
        }

        return ReadFile(_reader) ?? FollowState.Reading;
    }

    public void Dispose()
    {
        CloseReader();
        CloseQueue();
    }

    // Null at the end of the file.
    private FollowState? ReadFile(LogLineReader reader)
    {
        // Checked after fetching: a cut just after an earlier check would pass the middle of the
        // new contents for the next lines.
        var fetched = reader.Fetch();
        var holdsMark = reader.File == _cursor.MarkedFile;
        if (reader.File.WasCut(reader.Fetched, holdsMark ? _cursor.Mark : null))
        {
            _cutFile = reader.File;
            _listing = null;
            CloseReader();
            return FollowState.Reading;
        }

        if (!fetched)
        {
            if (reader.Damage is null)
            {
                return null;
            }

            return LeaveDamagedFile(reader.File, reader.Damage);
        }

        // A file that is truncated and then begins as it did before shows no cut. Only the copy
        // beside it does.
        var mayHideCut = _readsLiveFile && (!holdsMark || reader.Position < LogFile.HeadLength);
        if (mayHideCut && RotatedFilesChanged())
        {
            return Locate();
        }

        while (reader.TryReadLine(out var line))
        {
            Pass(line, reader.File);
        }

        return FollowState.Reading;
    }

    private FollowState LeaveDamagedFile(LogFile file, LogGap damage)
    {
        if (!PassUnendedLine())
        {
            listener.OnGap(damage);
            _cursor.MoveTo(file.EndMark);
            CloseReader();
        }

        return FollowState.Reading;
    }

    private void EnterNextFile()
    {
        var next = _queue.Peek();
        next.GapsBefore.ForEach(listener.OnGap);
        _queue.Dequeue();
        CloseReader();
        if (!next.File.IsReadable)
        {
            next.File.Dispose();
            _cursor.MoveTo(next.File.EndMark);
            return;
        }

        _reader = new LogLineReader(next.File, new FilePlace(Line: 1, Start: 0));
        _readsLiveFile = next.IsLive;
        _cursor.EnterFile(next.PreviousHead);
    }

    private FollowState LookForChange()
    {
        var live = _folder.LiveState();
        var expected = _liveState;
        if (_readsLiveFile && _reader!.File.IsPlain)
        {
            expected = _reader.File.CurrentState();
            if (expected.Value.Length != _reader.Fetched)
            {
                return FollowState.Reading;
            }
        }

        if (live != expected || RotatedFilesChanged())
        {
            return Locate();
        }

        if (ReadsUnendedLine && PassUnendedLine())
        {
            return FollowState.Reading;
        }

        return live is null ? FollowState.Missing : FollowState.AtEnd;
    }

    private bool RotatedFilesChanged() => !_folder.ListRotated().SequenceEqual(_listing!);

    private FollowState Locate()
    {
        using var snapshot = new LogSnapshot(_folder);
        if (!snapshot.TryOpen())
        {
            return FollowState.Waiting;
        }

        var point = FindMark(snapshot);
        if (!snapshot.IsConsistent())
        {
            return FollowState.Waiting;
        }

        var hasNothingToFollow = start is null || snapshot.Files.Count == 0;
        if (point.IsFreshStart && snapshot.Live is null && hasNothingToFollow)
        {
            throw new InvalidDataException(
                $"{path}: there is no such file to follow. Check the path."
            );
        }

        var later = QueuedFile.After(point, snapshot);
        if (AwaitsMissingNumber(later, snapshot.Listing))
        {
            return FollowState.Waiting;
        }

        if (KeepsOpenFile(point))
        {
            GoOnInOpenFile(point, later);
        }
        else
        {
            GoTo(point, snapshot);
        }

        CloseQueue();
        foreach (var queued in later)
        {
            snapshot.Release(queued.File);
            _queue.Enqueue(queued);
        }

        _listing = snapshot.Listing;
        _liveState = snapshot.Live?.State;
        return FollowState.Reading;
    }

    private ResumePoint FindMark(LogSnapshot snapshot)
    {
        if (_cursor.Mark is not { } mark)
        {
            var mayMissFiles = start is not null && snapshot.Rotated.Any(snapshot.HasOwnLines);
            var gap = LogGap.Possible(
                "the checkpoint does not say whether the rotated files beside it are new, "
                    + "so they are not read"
            );
            return ResumePoint.AtLiveFile(snapshot, mayMissFiles ? gap : null);
        }

        if (!mark.IsLine)
        {
            return ResumePoint.AtEndOfFile(snapshot, mark);
        }

        var markedFile = _cursor.MarkedFile;
        if (ResumePoint.AtLine(snapshot, mark, markedFile?.Head ?? []) is { } point)
        {
            return point;
        }

        if (markedFile is not null)
        {
            return ResumePoint.AtEndOfFile(snapshot, markedFile.EndMark);
        }

        var lost =
            $"line {mark.Place.Line}, the last one read, "
            + "is not in this file or a rotated copy beside it";
        var unreadable = snapshot.Rotated.LastOrDefault(file => !file.IsReadable);
        var hint = "";
        if (unreadable is not null)
        {
            hint = $", unless in one that cannot be read as it is, such as {unreadable.Name}";
        }

        return ResumePoint.AtLiveFile(snapshot, LogGap.Certain(lost + hint));
    }

    private bool AwaitsMissingNumber(List<QueuedFile> later, List<FolderEntry> listing)
    {
        if (!later.Exists(queued => queued.FollowsMissingNumber))
        {
            _looks = 0;
            return false;
        }

        var isUnchanged = listing
            .Select(entry => entry.Name)
            .SequenceEqual(_listingWithMissingNumber.Select(entry => entry.Name));
        _looks = isUnchanged ? _looks + 1 : 1;
        _listingWithMissingNumber = listing;
        return _looks < LooksForMissingNumber;
    }

    // A file that was deleted or moved away, or compressed and deleted, can be finished only
    // through the handle that we hold.
    private bool KeepsOpenFile(ResumePoint point)
    {
        if (_reader is null || _reader.File != _cursor.MarkedFile)
        {
            return false;
        }

        if (point.Holder is null)
        {
            return true;
        }

        var isSameFile =
            point.Gap is null && _reader.File.Head.AsSpan().StartsWith(point.Holder.Head);
        return point.Holder.IsGzip && isSameFile;
    }

    private void GoOnInOpenFile(ResumePoint point, List<QueuedFile> later)
    {
        _readsLiveFile = false;
        if (point.Holder is not null || later.Count == 0)
        {
            return;
        }

        // The mark cannot be found again, so it has to move on at the next file's first line, even
        // if that is a repeat.
        later[0] = later[0] with { PreviousHead = [] };
        if (point.Gap is not null)
        {
            later[0].GapsBefore.Insert(0, point.Gap);
        }
    }

    private void GoTo(ResumePoint point, LogSnapshot snapshot)
    {
        var gap = FindLossByCut(point, snapshot) ?? point.Gap;
        if (gap is not null)
        {
            listener.OnGap(gap);
        }

        _cutFile = null;
        CloseReader();
        _cursor.GoBackToMark(point.Holder);
        if (point.Holder is not null)
        {
            snapshot.Release(point.Holder);
            _reader = new LogLineReader(point.Holder, _cursor.Mark!.Value.Place);
            _readsLiveFile = point.Holder == snapshot.Live;
        }
        else if (point.Gap is not null || _cursor.Mark?.IsLine != false)
        {
            _cursor.MoveTo(point.ToMark(snapshot));
        }
    }

    private LogGap? FindLossByCut(ResumePoint point, LogSnapshot snapshot)
    {
        if (_cutFile is null)
        {
            return null;
        }

        var lostMarkedLine = _cutFile == _cursor.MarkedFile && point.Holder is null;
        var wasCopied = snapshot.Files.Exists(file => file.Head.AsSpan().StartsWith(_cutFile.Head));
        if (lostMarkedLine || !wasCopied)
        {
            return LogGap.Possible("it was truncated, and no whole copy lies beside it");
        }

        return null;
    }

    private bool PassUnendedLine()
    {
        if (_reader is null || !_reader.TryReadUnendedLine(out var line))
        {
            return false;
        }

        Pass(line, _reader.File);
        return true;
    }

    private void Pass(LogLine line, LogFile file)
    {
        if (line.Place.Line == 1 && line.Text is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..])
        {
            throw new InvalidDataException(
                $"{path}: this file is UTF-16, and only UTF-8 can be followed. "
                    + "Have it written as UTF-8."
            );
        }

        _cursor.Pass(line, file);
    }

    private void CloseReader()
    {
        _reader?.Dispose();
        _reader = null;
        _readsLiveFile = false;
    }

    private void CloseQueue()
    {
        while (_queue.TryDequeue(out var queued))
        {
            queued.File.Dispose();
        }
    }
}
