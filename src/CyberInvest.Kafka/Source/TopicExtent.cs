using Confluent.Kafka;
using CyberInvest.Agent;

namespace CyberInvest.Kafka;

/// <summary>
/// What each partition of a topic holds: from its start, up to but without its end.
/// </summary>
internal sealed class TopicExtent(string topic, long[] starts, long[] ends, GapRule gaps)
{
    public static string Origin(string topic, int partition) => $"{topic}[{partition}]";

    /// <summary>
    /// Where a lane resumes: at the last message it received, if that is still there to be
    /// compared.
    /// </summary>
    public TopicPartitionOffset Place(Lane lane)
    {
        var start = starts[lane.Partition];
        var end = ends[lane.Partition];
        var origin = Origin(topic, lane.Partition);
        if (lane.IsNew)
        {
            lane.RestartAt(start);
        }
        else if (lane.Received < start || lane.Received > end)
        {
            gaps.Meet(
                lane.Received < start
                    ? $"{origin}: offsets {lane.Received} to {start - 1} were deleted by retention before they were read"
                    : $"{origin} ends at offset {end}, but was read up to {lane.Received}: the topic was recreated or cut"
            );
            lane.RestartAt(start);
        }

        lane.IsAtEnd = false;
        return new(
            topic,
            lane.Partition,
            lane.LastReceived is { } last && last.Offset >= start ? last.Offset : lane.Received
        );
    }
}
