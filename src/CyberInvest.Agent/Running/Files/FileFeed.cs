namespace CyberInvest.Agent;

/// <summary>
/// Feeds the lines of a followed log into one lane, and keeps the follower's position in that
/// lane's bookmark.
/// </summary>
internal sealed class FileFeed(string path, RunSettings settings) : IFeed, ILogListener
{
    private static readonly TimeSpan RotationWait = TimeSpan.FromMilliseconds(100);

    private Shard _shard = null!;
    private Lane _lane = null!;
    private LogFollower _follower = null!;
    private CancellationToken _stop;
    private FeedHealth _health;
    private long _offset;

    public string Name => "file " + path;

    public string Identity => "a followed file";

    public void Start(IShardHost host, CancellationToken stop)
    {
        _stop = stop;
        _shard = host.Open([0])[0];
        _lane = _shard.AddLane(0, path);
        _lane.IsAtEnd = true;
        _offset = _lane.Received;
        _follower = new LogFollower(path, StoredPosition(), this, new LocalFileSystem())
        {
            ReadsUnendedLine = settings.StopAtEnd,
        };

        // The first read finds the position, so that even the first checkpoint has one.
        while (_follower.Read() == FollowState.Waiting && !stop.IsCancellationRequested)
        {
            stop.WaitHandle.WaitOne(RotationWait);
        }
    }

    public void Poll(TimeSpan wait)
    {
        var now = settings.Clock.GetUtcNow();
        FollowState state;
        try
        {
            state = _follower.Read();
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException && !settings.StopAtEnd)
        {
            // Rotation creates the new file before it sets the permissions.
            _health = new FeedHealth(
                CaughtUpAt: null,
                _follower.UnreadBytes,
                fault.Message.TrimEnd('.')
            );
            _stop.WaitHandle.WaitOne(wait);
            return;
        }

        var isCaughtUp =
            state == FollowState.AtEnd || (state == FollowState.Missing && settings.StopAtEnd);
        var problem = state == FollowState.Missing && !isCaughtUp ? "the file is missing" : null;
        _health = new FeedHealth(isCaughtUp ? now : null, _follower.UnreadBytes, problem);
        if (state == FollowState.Waiting)
        {
            _stop.WaitHandle.WaitOne(RotationWait);
        }
        else if (state != FollowState.Reading && !settings.StopAtEnd)
        {
            _stop.WaitHandle.WaitOne(wait);
        }
    }

    public FeedHealth Health() => _health;

    public void Commit(IEnumerable<Bookmark> bookmarks)
    {
        // A file keeps no record of its readers.
    }

    public void Dispose() => _follower?.Dispose();

    void ILogListener.OnLine(LogLine line, LogPosition after)
    {
        var resumeFrom =
            after.Repeats > 0 ? ToStored(after.Mark!.Value, _offset - after.Repeats) : null;
        var message = new FeedMessage(
            _offset,
            line.Text,
            Place: line.Place,
            ResumeFrom: resumeFrom
        );
        if (!_lane.Add(message))
        {
            // A partly applied line has grown since, which the follower has reported.
            _lane.RestartAt(_offset);
            _lane.Add(message);
        }

        _offset++;
    }

    void ILogListener.OnGap(LogGap gap)
    {
        if (gap.IsCertain)
        {
            settings.Gaps.Meet($"{path}: {gap.Description}");
        }
        else
        {
            settings.Notices.Warn(
                $"{path}: {gap.Description}. Records may have been missed, so the recommended spend may be too low."
            );
        }
    }

    // The lane is empty here, because the agent polls only once it has applied all that it
    // received.
    void ILogListener.OnMoved(LogMark mark)
    {
        _lane.RestartAt(_offset, ToStored(mark, _offset - 1));
        _shard.IsUnsaved = true;
    }

    private static MessageMark ToStored(LogMark mark, long offset) =>
        new(offset, mark.Place, mark.Length, mark.Hash);

    // Offsets count lines, so the distance from the mark's offset to the next one says how many
    // lines were read after the mark.
    private LogPosition? StoredPosition()
    {
        if (_lane.IsNew)
        {
            return null;
        }

        var stored = _lane.LastReceived;
        if (stored is null)
        {
            return new LogPosition(Mark: null);
        }

        var mark = new LogMark(stored.Place, stored.Length, stored.Hash);
        return new LogPosition(
            mark,
            Repeats: Math.Max(0, _offset - stored.Offset - 1),
            RereadsMarkedLine: _offset == stored.Offset
        );
    }
}
