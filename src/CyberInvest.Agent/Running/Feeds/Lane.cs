using CyberInvest.Events;

namespace CyberInvest.Agent;

/// <summary>
/// One partition on its way into the agent: messages received, then read one at a time, then taken
/// reading by reading.
/// </summary>
internal sealed class Lane(int partition, LaneReader reader, Bookmark? restored)
{
    // What a queued message costs beyond its bytes, so that empty ones fill a lane too.
    private const int Overhead = 80;

    private readonly Queue<FeedMessage> _queue = new();
    private readonly List<Reading> _readings = [];
    private MessageBlocks _blocks = new();
    private FeedMessage? _lastReceived;
    private FeedMessage? _current;
    private MessageMark? _restoredMark = restored?.Last;
    private ReaderMemory _memoryBefore = reader.Memory;
    private int _taken;
    private int _takenBeforeRestart = restored?.Taken ?? 0;

    public int Partition => partition;

    /// <summary>
    /// Whether this lane has neither a past nor a message, so that it can start anywhere.
    /// </summary>
    public bool IsNew { get; private set; } = restored is null;

    /// <summary>How often it was restarted after a gap.</summary>
    public int Gaps { get; private set; }

    /// <summary>The offset after all that the feed has delivered.</summary>
    public long Received { get; private set; } = restored?.Next ?? 0;

    /// <summary>The first offset not wholly applied.</summary>
    public long Next =>
        _taken < _readings.Count ? Current.Offset
        : _queue.TryPeek(out var message) ? message.Offset
        : Received;

    /// <summary>
    /// A feed that resumes delivers this message again, to show that the source is still the same
    /// one.
    /// </summary>
    public MessageMark? LastReceived => _lastReceived?.Mark() ?? _restoredMark;

    /// <summary>
    /// Set by the feed when the source holds nothing more for now, so that other lanes need not
    /// wait for this one.
    /// </summary>
    public bool IsAtEnd { get; set; }

    public long QueuedBytes { get; private set; }

    /// <summary>The message that the reading last taken came from.</summary>
    public FeedMessage Current => _current.GetValueOrDefault();

    /// <summary>
    /// Queues a message unless it was received before. False if it differs from the one received
    /// then.
    /// </summary>
    public bool Add(in FeedMessage message)
    {
        if (
            message.Offset == (_lastReceived?.Offset ?? _restoredMark?.Offset)
            && message.Mark() != LastReceived
        )
        {
            return false;
        }

        if (message.Offset >= Received)
        {
            var kept = _blocks.Keep(message, firstNeeded: _current?.Offset ?? 0);
            _queue.Enqueue(kept);
            QueuedBytes += Size(message);
            _lastReceived = kept;
            Received = message.Offset + 1;
            IsNew = false;
        }

        return true;
    }

    /// <summary>Passes offsets that hold no message, such as transaction markers.</summary>
    public void SkipTo(long offset) => Received = Math.Max(Received, offset);

    /// <summary>
    /// Forgets where the lane was, after a gap. Bookmarks keep the given mark until a message has
    /// been read.
    /// </summary>
    public void RestartAt(long offset, MessageMark? mark = null)
    {
        Gaps += IsNew ? 0 : 1;
        _blocks = new();
        _queue.Clear();
        _readings.Clear();
        _lastReceived = null;
        _current = null;
        _restoredMark = mark;
        Received = offset;
        QueuedBytes = 0;
        _taken = 0;
        _takenBeforeRestart = 0;
    }

    /// <summary>Forgets where the lane was, leaving the feed to say where it starts.</summary>
    public void StartOver()
    {
        RestartAt(0);
        IsNew = true;
    }

    /// <summary>
    /// When the next reading happened, in ticks, or 0 if it was ignored or rejected. False if there
    /// is none yet.
    /// </summary>
    public bool TryPeek(out long time)
    {
        while (_taken >= _readings.Count)
        {
            if (!_queue.TryDequeue(out var message))
            {
                time = 0;
                return false;
            }

            Read(message);
        }

        time = _readings[_taken].Attack.Time.UtcTicks;
        return true;
    }

    public Reading Take() => _readings[_taken++];

    public Bookmark Bookmark()
    {
        var last = _current?.ResumeFrom ?? _current?.Mark() ?? _restoredMark;
        return _taken < _readings.Count
            ? new(partition, Next, _taken, last, _memoryBefore)
            : new(partition, Next, _takenBeforeRestart, last, reader.Memory);
    }

    private static int Size(in FeedMessage message) => Overhead + message.Value.Length;

    private void Read(in FeedMessage message)
    {
        QueuedBytes -= Size(message);
        _current = message;
        _memoryBefore = reader.Memory;
        _taken = _takenBeforeRestart;
        _takenBeforeRestart = 0;
        reader.Read(message, _readings);
    }
}
