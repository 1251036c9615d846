using Confluent.Kafka;
using CyberInvest.Agent;

namespace CyberInvest.Kafka;

/// <summary>
/// What each partition of a topic holds: from its start, up to but without its end.
/// </summary>
internal sealed class OffsetRanges(string topic, long[] starts, long[] ends, GapRule gaps)
{
    public int Partitions => ends.Length;

    /// <summary>How messages name a partition.</summary>
    public static string Origin(string topic, int partition) => $"{topic}[{partition}]";

    /// <summary>
    /// Moves a buffer into its partition's range, and says where to fetch from: at the last message
    /// it received, if that is still there to be compared.
    /// </summary>
    public TopicPartitionOffset Resume(PartitionBuffer buffer)
    {
        var start = starts[buffer.Partition];
        if (buffer.IsNew)
        {
            buffer.RestartAt(start);
        }
        else if (GapBefore(buffer) is { } gap)
        {
            gaps.StopOrWarn(gap);
            buffer.RestartAt(start);
        }

        buffer.IsAtEnd = false;
        var last = buffer.LastReceived;
        var offset = last?.Offset >= start ? last.Offset : buffer.Received;
        return new TopicPartitionOffset(topic, buffer.Partition, offset);
    }

    private string? GapBefore(PartitionBuffer buffer)
    {
        var start = starts[buffer.Partition];
        var end = ends[buffer.Partition];
        var origin = Origin(topic, buffer.Partition);
        if (buffer.Received < start)
        {
            return $"{origin}: offsets {buffer.Received} to {start - 1} were deleted by retention "
                + "before they were read";
        }

        if (buffer.Received > end)
        {
            return $"{origin} ends at offset {end}, but was read up to {buffer.Received}: "
                + "the topic was recreated or cut";
        }

        return null;
    }
}
