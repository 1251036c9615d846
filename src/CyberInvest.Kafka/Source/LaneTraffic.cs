using Confluent.Kafka;
using CyberInvest.Agent;

namespace CyberInvest.Kafka;

/// <summary>
/// Says which lanes the merge need not wait for, and pauses those that fill up while it waits for
/// others.
/// </summary>
internal sealed class LaneTraffic(string topic)
{
    private const long BytesForAllLanes = 32 << 20;

    // Pausing throws away what the client has fetched ahead, so one large batch must not be enough
    // to cause it.
    private const long BytesForAnyLane = 2 << 20;

    private readonly List<Lane> _paused = [];
    private bool[] _heardEnd = [];

    public void Heard(Lane lane, bool end)
    {
        if (lane.Partition >= _heardEnd.Length)
        {
            Array.Resize(ref _heardEnd, lane.Partition + 1);
        }

        _heardEnd[lane.Partition] = end;
    }

    /// <summary>
    /// Call after each poll. <paramref name="drained"/> means that the client holds no more
    /// messages.
    /// </summary>
    public void Direct(
        IConsumer<string?, byte[]?> consumer,
        Dictionary<int, Lane> lanes,
        TopicView view,
        bool drained
    )
    {
        var limit = Math.Max(BytesForAnyLane, BytesForAllLanes / Math.Max(1, lanes.Count));
        foreach (var lane in lanes.Values)
        {
            // The end in the last fetch is fresher than the watch's, but also counts open
            // transactions, which cannot be read yet.
            var partition = new TopicPartition(topic, lane.Partition);
            lane.IsAtEnd =
                view.Problem is null
                && lane.Received >= view.Ends.ElementAtOrDefault(lane.Partition)
                && (
                    (drained && _heardEnd.ElementAtOrDefault(lane.Partition))
                    || lane.Received >= consumer.GetWatermarkOffsets(partition).High
                );
            if (lane.QueuedBytes > limit && !_paused.Contains(lane))
            {
                consumer.Pause([partition]);
                _paused.Add(lane);
            }
            else if (lane.QueuedBytes <= limit / 2 && _paused.Remove(lane))
            {
                consumer.Resume([partition]);
            }
        }
    }

    /// <summary>A pause outlives an assignment, so it is lifted before the next.</summary>
    public void Reset(IConsumer<string?, byte[]?> consumer)
    {
        consumer.Resume(_paused.Select(lane => new TopicPartition(topic, lane.Partition)));
        _paused.Clear();
        _heardEnd = [];
    }
}
