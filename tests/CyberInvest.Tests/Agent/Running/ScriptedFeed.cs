using System.Reactive.Subjects;
using System.Text;
using CyberInvest.Agent;

namespace CyberInvest.Tests.Agent.Running;

/// <summary>A topic of one partition in memory, in virtual time.</summary>
internal sealed class ScriptedFeed(VirtualClock clock) : IFeed
{
    private readonly Subject<Assignment> _assignments = new();
    private readonly List<byte[]> _messages = [];
    private CheckpointLoader _checkpoints = null!;
    private PartitionBuffer? _buffer;

    public string Name => "the scripted feed";

    public string Identity => Name;

    public IObservable<Assignment> Assignments => _assignments;

    /// <summary>Set during an outage.</summary>
    public string? Problem { get; set; }

    /// <summary>Thrown by the next poll.</summary>
    public Exception? Fault { get; set; }

    public int Polls { get; private set; }

    public long Committed { get; private set; }

    public void Write(params IEnumerable<string> records) =>
        _messages.AddRange(records.Select(Encoding.UTF8.GetBytes));

    public void Gain()
    {
        var shards = _checkpoints.Load([0], CancellationToken.None);
        _buffer = shards[0].Partitions.Open(partition: 0, "script");
        _buffer.IsAtEnd = true;
        _assignments.OnNext(new Assignment.Gained(shards));
    }

    public void GiveUp(Assignment how)
    {
        _buffer = null;
        _assignments.OnNext(how);
    }

    public void Start(CheckpointLoader checkpoints, CancellationToken stop)
    {
        _checkpoints = checkpoints;
        Gain();
    }

    public void Poll(TimeSpan wait)
    {
        Polls++;
        if (Fault is not null)
        {
            throw Fault;
        }

        if (_buffer is null || Problem is not null || _buffer.Received == _messages.Count)
        {
            clock.Sleep(wait);
            return;
        }

        for (var offset = (int)_buffer.Received; offset < _messages.Count; offset++)
        {
            _buffer.Add(new FeedMessage(offset, _messages[offset]));
        }
    }

    public FeedHealth Health()
    {
        var lag = _messages.Count - (_buffer?.NextOffset ?? 0);
        var isCaughtUp = _buffer is not null && Problem is null && lag == 0;
        return new FeedHealth(isCaughtUp ? clock.GetUtcNow() : null, lag, Problem);
    }

    public void Commit(IEnumerable<PartitionPosition> positions) =>
        Committed = positions.Single().Next;

    public void Dispose() => _assignments.Dispose();
}
