using System.Reactive.Linq;
using System.Reactive.Subjects;
using Polly;
using Polly.Retry;

namespace CyberInvest.Agent;

/// <summary>
/// Feeds the lines of a followed log into one partition buffer, and keeps the follower's position
/// as that partition's.
/// </summary>
internal sealed class FileFeed(string path, RunSettings settings) : IFeed, ILogListener
{
    // About as long as a rotation takes.
    private static readonly TimeSpan RotationWait = TimeSpan.FromMilliseconds(100);

    private readonly Subject<Assignment> _assignments = new();
    private PartitionGroup _group = null!;
    private PartitionBuffer _buffer = null!;
    private LogFollower _follower = null!;
    private CancellationToken _stop;
    private FeedHealth _health;
    private long _offset;

    public string Name => "file " + path;

    public string Identity => "a followed file";

    public IObservable<Assignment> Assignments => _assignments.AsObservable();

    public void Start(CheckpointLoader checkpoints, CancellationToken stop)
    {
        _stop = stop;
        var shards = checkpoints.Load([Shard.WholeFeed], stop);
        _group = shards[0].Partitions;
        _buffer = _group.Open(partition: 0, path);
        _buffer.IsAtEnd = true;
        _offset = _buffer.Received;
        _assignments.OnNext(new Assignment.Gained(shards));

        _follower = new LogFollower(path, StoredPosition(), this, new LocalFileSystem())
        {
            ReadsUnendedLine = settings.StopAtEnd,
        };

        // The first read finds the position, so that even the first checkpoint has one.
        if (_follower.Read() == FollowState.Waiting)
        {
            ReadOnceRotated();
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
            var problem = fault.Message.TrimEnd('.');
            _health = new FeedHealth(CaughtUpAt: null, _follower.UnreadBytes, problem);
            _stop.WaitHandle.WaitOne(wait);
            return;
        }

        _health = HealthAfter(state, now);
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

    public void Commit(IEnumerable<PartitionPosition> positions)
    {
        // A file keeps no record of its readers.
    }

    public void Dispose()
    {
        _follower?.Dispose();
        _assignments.Dispose();
    }

    void ILogListener.OnLine(LogLine line, LogPosition after)
    {
        MessageMark? resumeFrom = null;
        if (after.Repeats > 0)
        {
            resumeFrom = ToStored(after.Mark!.Value, _offset - after.Repeats);
        }

        var message = new FeedMessage(
            _offset,
            line.Text,
            Place: line.Place,
            ResumeFrom: resumeFrom
        );
        if (!_buffer.Add(message))
        {
            // A partly applied line has grown since, which the follower has reported.
            _buffer.RestartAt(_offset);
            _buffer.Add(message);
        }

        _offset++;
    }

    void ILogListener.OnGap(LogGap gap)
    {
        if (gap.IsCertain)
        {
            settings.Gaps.StopOrWarn($"{path}: {gap.Description}");
        }
        else
        {
            settings.Logger.GapPossible(path, gap.Description);
        }
    }

    // The buffer is empty here, because the agent polls only once it has applied all that it
    // received.
    void ILogListener.OnMoved(LogMark mark)
    {
        _buffer.RestartAt(_offset, ToStored(mark, _offset - 1));
        _group.MarkJumped();
    }

    private static MessageMark ToStored(LogMark mark, long offset) =>
        new(offset, mark.Place, mark.Length, mark.Hash);

    private void ReadOnceRotated()
    {
        var whileWaiting = new RetryStrategyOptions<FollowState>
        {
            ShouldHandle = new PredicateBuilder<FollowState>().HandleResult(FollowState.Waiting),
            MaxRetryAttempts = int.MaxValue,
            Delay = RotationWait,
        };
        var retry = new ResiliencePipelineBuilder<FollowState>().AddRetry(whileWaiting).Build();

        _stop.WaitHandle.WaitOne(RotationWait);
        retry.Execute(_ => _follower.Read(), _stop);
    }

    private FeedHealth HealthAfter(FollowState state, DateTimeOffset now)
    {
        var lag = _follower.UnreadBytes;
        if (state == FollowState.Missing && !settings.StopAtEnd)
        {
            return new FeedHealth(CaughtUpAt: null, lag, "the file is missing");
        }

        var isCaughtUp = state is FollowState.AtEnd or FollowState.Missing;
        return new FeedHealth(isCaughtUp ? now : null, lag);
    }

    // Offsets count lines, so the distance from the mark's offset to the next one says how many
    // lines were read after the mark.
    private LogPosition? StoredPosition()
    {
        if (_buffer.IsNew)
        {
            return null;
        }

        var stored = _buffer.LastReceived;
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
