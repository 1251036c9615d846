using Confluent.Kafka;

namespace CyberInvest.Kafka;

/// <summary>Reads the state topic from end to end, as compaction would leave it.</summary>
internal sealed class StateTopicReader(
    KafkaCluster cluster,
    string stateTopic,
    string group,
    TimeProvider clock
)
{
    // A consumer retries for ever, so only its silence shows that the topic cannot be read.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan PollWait = TimeSpan.FromMilliseconds(100);

    /// <summary>
    /// The wanted pieces that have not been deleted. Every partition is read, so that state is
    /// still found after the topic has been given more of them.
    /// </summary>
    public List<StoredPiece> Read(
        int partitions,
        Func<PieceKey, bool> wanted,
        CancellationToken stop
    )
    {
        Dictionary<PieceKey, StoredPiece> pieces = [];
        var unfinished = Enumerable.Range(0, partitions).ToHashSet();
        using var consumer = cluster.Consumer(group, readKeys: true);
        consumer.Assign(unfinished.Select(BeginningOf));
        while (unfinished.Count > 0)
        {
            var result = Next(consumer, stop);
            if (result.IsPartitionEOF)
            {
                unfinished.Remove(result.Partition);
                continue;
            }

            if (PieceKey.Parse(result.Message.Key) is not { } key || !wanted(key))
            {
                continue;
            }

            if (result.Message.Value is null)
            {
                pieces.Remove(key);
            }
            else
            {
                var address = new PieceAddress(key, result.Partition);
                pieces[key] = new StoredPiece(address, result.Message.Value);
            }
        }

        return [.. pieces.Values];
    }

    private TopicPartitionOffset BeginningOf(int partition) =>
        new(stateTopic, partition, Offset.Beginning);

    private ConsumeResult<string?, byte[]?> Next(
        IConsumer<string?, byte[]?> consumer,
        CancellationToken stop
    )
    {
        var since = clock.GetTimestamp();
        do
        {
            stop.ThrowIfCancellationRequested();
            var result = consumer.Consume(PollWait);
            if (result is not null)
            {
                return result;
            }
        } while (clock.GetElapsedTime(since) < LongestSilence);

        throw new KafkaException(ErrorCode.Local_TimedOut);
    }
}
