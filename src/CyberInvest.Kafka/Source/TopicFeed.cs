using Confluent.Kafka;
using CyberInvest.Agent;

namespace CyberInvest.Kafka;

/// <summary>
/// Reads a topic's partitions into their lanes. Which partitions, and into which shards, is for the
/// subclass.
/// </summary>
internal abstract class TopicFeed : IFeed
{
    private const int MessagesPerPoll = 512;

    private readonly TopicWatch _watch;
    private readonly LaneTraffic _traffic;
    private IConsumer<string?, byte[]?>? _consumer;
    private int _outagesSeen;
    private bool _mustRewind;
    private string? _fetchProblem;
    private string? _topicId;

    protected TopicFeed(KafkaCluster cluster, string topic, RunSettings settings)
    {
        Cluster = cluster;
        Topic = topic;
        Settings = settings;
        Questions = new(cluster);
        _watch = new(Questions, topic, settings.Clock);
        _traffic = new(topic);
    }

    public string Name => "topic " + Topic;

    public string Identity => Name;

    protected KafkaCluster Cluster { get; }

    protected ClusterQuestions Questions { get; }

    protected string Topic { get; }

    protected RunSettings Settings { get; }

    protected IShardHost Host { get; private set; } = null!;

    protected CancellationToken Stop { get; private set; }

    protected bool IsClosing { get; private set; }

    protected IConsumer<string?, byte[]?> Consumer => _consumer!;

    /// <summary>
    /// By partition. Null while it is not settled which partitions this agent reads.
    /// </summary>
    protected Dictionary<int, Lane>? Lanes { get; set; }

    /// <summary>How many partitions the topic had when the lanes were last placed.</summary>
    protected int Partitions { get; private set; }

    public void Start(IShardHost host, CancellationToken stop)
    {
        Host = host;
        Stop = stop;
        Questions.RequireExisting(Topic, stop);
        _consumer = Connect();
        _watch.Look();
        _watch.Start();
        _mustRewind = true;
    }

    public void Poll(TimeSpan wait)
    {
        var view = _watch.View;
        RequireSameTopic(_watch.Id);
        _mustRewind |=
            view.Outages != _outagesSeen || (Lanes is not null && view.Ends.Length != Partitions);
        _outagesSeen = view.Outages;
        if (_mustRewind && view.Problem is null)
        {
            _mustRewind = !TryRewind();
        }

        if (_mustRewind)
        {
            // Partitions come back from an outage one by one, and the first must not make the
            // others' attacks late.
            Stop.WaitHandle.WaitOne(wait);
            return;
        }

        var drained = Fetch(wait);
        if (Lanes is not null)
        {
            _traffic.Direct(Consumer, Lanes, _watch.View, drained && !_mustRewind);
        }
    }

    public FeedHealth Health()
    {
        var view = _watch.View;
        var lag = Lanes?.Values.Sum(lane =>
            Math.Max(0, view.Ends.ElementAtOrDefault(lane.Partition) - lane.Next)
        )
            ?? 0;
        var settled =
            Lanes is not null
            && !_mustRewind
            && view.Outages == _outagesSeen
            && view.Ends.Length == Partitions;
        return new(
            settled && lag == 0 && view.Problem is null ? view.At : null,
            lag,
            view.Problem ?? _fetchProblem
        );
    }

    /// <summary>
    /// Committed offsets are for lag monitors. It is the checkpoint that says where to resume.
    /// </summary>
    public void Commit(IEnumerable<Bookmark> bookmarks)
    {
        foreach (var bookmark in bookmarks)
        {
            try
            {
                Consumer.StoreOffset(
                    new TopicPartitionOffset(Topic, bookmark.Partition, bookmark.Next)
                );
            }
            catch (KafkaException)
            {
                // The partition has just moved to another agent, which will commit for it.
            }
        }
    }

    public void Dispose()
    {
        _watch.Dispose();
        Lanes = null;
        IsClosing = true;
        try
        {
            // Closing commits and leaves the group, which during an outage would only wait.
            if (_watch.View.Problem is null)
            {
                _consumer?.Close();
            }
        }
        catch (KafkaException)
        {
            // The group forgets this member by itself.
        }

        _consumer?.Dispose();
        Questions.Dispose();
    }

    protected abstract IConsumer<string?, byte[]?> Connect();

    /// <summary>Takes up the partitions afresh, through <see cref="Extent"/>.</summary>
    protected abstract void Rewind();

    /// <summary>Asks what the topic holds now, before lanes are placed in it.</summary>
    protected TopicExtent Extent()
    {
        var view = _watch.Look();
        Partitions = view.Problem is null
            ? view.Ends.Length
            : throw new KafkaException(new Error(ErrorCode.Local_Fail, view.Problem));
        _outagesSeen = view.Outages;
        _traffic.Reset(Consumer);
        return new(Topic, Questions.Starts(Topic, Partitions), view.Ends, Settings.Gaps);
    }

    protected string Origin(int partition) => TopicExtent.Origin(Topic, partition);

    // Recreating a topic can be too quick to show as an outage.
    private void RequireSameTopic(string? id)
    {
        if (id != (_topicId ??= id))
        {
            Settings.Gaps.Meet($"{Name} has a new id: it was recreated");
            _topicId = id;
            _mustRewind = true;
            Lanes?.Values.ToList().ForEach(lane => lane.StartOver());
        }
    }

    private bool TryRewind()
    {
        try
        {
            Rewind();
            _fetchProblem = null;
            return true;
        }
        catch (KafkaException fault)
        {
            _fetchProblem = Questions.Explain(fault);
            return false;
        }
    }

    /// <summary>True if the client had nothing more to give.</summary>
    private bool Fetch(TimeSpan wait)
    {
        try
        {
            for (var count = 0; count < MessagesPerPoll && !_mustRewind; count++)
            {
                if (Consumer.Consume(count == 0 ? wait : TimeSpan.Zero) is not { } result)
                {
                    return true;
                }

                _fetchProblem = null;
                if (Lanes?.GetValueOrDefault(result.Partition.Value) is { } lane)
                {
                    Receive(lane, result);
                }
            }
        }
        catch (ConsumeException fault)
            when (fault.Error.Code
                    is ErrorCode.TopicAuthorizationFailed
                        or ErrorCode.GroupAuthorizationFailed
            )
        {
            throw new InvalidDataException(
                $"{Name}: {Questions.Explain(fault)}. Let this user read the topic and the consumer group."
            );
        }
        catch (ConsumeException fault)
            when (fault.Error.Code
                    is ErrorCode.InvalidSessionTimeout
                        or ErrorCode.InconsistentGroupProtocol
            )
        {
            throw new InvalidDataException(
                $"{Name}: {Questions.Explain(fault)}. Check session.timeout.ms, and that only agents use the group."
            );
        }
        catch (ConsumeException fault) when (!fault.Error.IsFatal)
        {
            // The client may skip what it cannot decode, so nothing after a fault is trusted until
            // the lanes are placed again.
            _fetchProblem = Questions.Explain(fault);
            _mustRewind = true;
            Stop.WaitHandle.WaitOne(500);
        }

        return false;
    }

    private void Receive(Lane lane, ConsumeResult<string?, byte[]?> result)
    {
        _traffic.Heard(lane, result.IsPartitionEOF);
        if (result.IsPartitionEOF)
        {
            lane.SkipTo(result.Offset);
        }
        else if (!lane.Add(new(result.Offset, result.Message.Value, result.Message.Key)))
        {
            Settings.Gaps.Meet(
                $"{Origin(lane.Partition)}: offset {result.Offset} holds another message than before: the topic was recreated"
            );
            lane.StartOver();
            _mustRewind = true;
        }
    }
}
