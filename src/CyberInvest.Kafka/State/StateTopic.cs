using Confluent.Kafka;
using CyberInvest.Agent;

namespace CyberInvest.Kafka;

/// <summary>
/// Keeps each partition's checkpoint in a compacted topic, in pieces that fit a message.
/// No write replaces another: each has keys of its own, the checkpoint that has come furthest is
/// the one restored, and an agent deletes only checkpoints that one of its own has overtaken. So an
/// agent that stalls and writes late cannot undo its successor's work.
/// </summary>
internal sealed class StateTopic(
    KafkaCluster cluster,
    string stateTopic,
    string topic,
    string group,
    RunSettings settings
) : ICheckpointStore
{
    private const int PieceSize = 512 << 10;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(100);

    private readonly AckedProducer _producer = new(cluster);
    private readonly ClusterQuestions _questions = new(cluster);
    private readonly Dictionary<int, List<(PieceKey Key, int Partition)>> _overtaken = [];
    private int _partitions;

    public string Name => "topic " + stateTopic;

    public IReadOnlyList<Checkpoint> Load(IReadOnlyList<int> shards, CancellationToken stop)
    {
        if (
            _partitions == 0
            && _questions.CleanupPolicy(stateTopic) is not (null or "compact") and var cleanup
        )
        {
            settings.Notices.Warn(
                $"The state {Name} has cleanup.policy={cleanup}, so checkpoints can expire. Set it to compact."
            );
        }

        var pieces = ReadPieces([.. shards], stop);
        _overtaken.Clear();
        foreach (var shard in pieces.GroupBy(piece => piece.Key.Shard))
        {
            _overtaken[shard.Key] = [.. shard.Select(piece => (piece.Key, piece.Value.Partition))];
        }

        return
        [
            .. pieces
                .GroupBy(piece => (piece.Key.Shard, piece.Key.Checkpoint, piece.Key.Count))
                .Where(written => written.Count() == written.Key.Count)
                .Select(written =>
                    CheckpointFormat.Read(
                        Joined(
                            written
                                .OrderBy(piece => piece.Key.Index)
                                .Select(piece => piece.Value.Bytes)
                        ),
                        $"{Name}, partition {written.Key.Shard}'s state"
                    )
                )
                .GroupBy(checkpoint => checkpoint.Shard)
                .Select(rivals => rivals.MaxBy(checkpoint => checkpoint.Progress())!),
        ];
    }

    public void Save(IReadOnlyList<Checkpoint> checkpoints)
    {
        var started = settings.Clock.GetTimestamp();
        var old = checkpoints.ToDictionary(
            checkpoint => checkpoint.Shard,
            checkpoint => Overtaken(checkpoint.Shard).ToArray()
        );

        // What an outage left in the queue goes first, so that attempts do not pile up there.
        Flush();
        foreach (var checkpoint in checkpoints)
        {
            var pieces = CheckpointFormat.Write(checkpoint).Chunk(PieceSize).ToList();
            var id = Guid.NewGuid().ToString("N");
            for (var index = 0; index < pieces.Count; index++)
            {
                var place = (
                    new PieceKey(topic, checkpoint.Shard, id, index, pieces.Count),
                    checkpoint.Shard % _partitions
                );
                Overtaken(checkpoint.Shard).Add(place);
                Send(place, pieces[index]);
            }
        }

        Flush();
        foreach (var (shard, places) in old)
        {
            Array.ForEach(places, place => Send(place, null));
            Overtaken(shard).RemoveRange(0, places.Length);
        }

        Flush();

        void Send((PieceKey Key, int Partition) place, byte[]? value)
        {
            while (
                !_producer.TrySend(new(stateTopic, place.Partition), place.Key.ToString(), value)
            )
            {
                Flush();
            }
        }

        void Flush()
        {
            while (!_producer.TryFlush(Step))
            {
                if (settings.Clock.GetElapsedTime(started) > Patience)
                {
                    throw new IOException("the brokers did not acknowledge it in time");
                }
            }
        }
    }

    public void Dispose()
    {
        _producer.Dispose();
        _questions.Dispose();
    }

    private static byte[] Joined(IEnumerable<byte[]> pieces)
    {
        using var whole = new MemoryStream();
        foreach (var piece in pieces)
        {
            whole.Write(piece);
        }

        return whole.ToArray();
    }

    private List<(PieceKey Key, int Partition)> Overtaken(int shard) =>
        _overtaken.TryGetValue(shard, out var places) ? places : _overtaken[shard] = [];

    // Every partition is read, so that state is still found after the state topic has been given
    // more of them.
    private Dictionary<PieceKey, (int Partition, byte[] Bytes)> ReadPieces(
        HashSet<int> shards,
        CancellationToken stop
    )
    {
        _partitions = _questions.Partitions(stateTopic);
        var pieces = new Dictionary<PieceKey, (int, byte[])>();
        var unfinished = shards.Count == 0 ? [] : Enumerable.Range(0, _partitions).ToHashSet();
        using var consumer = cluster.Consumer(group, readKeys: true);
        consumer.Assign(
            unfinished.Select(partition => new TopicPartitionOffset(
                stateTopic,
                partition,
                Offset.Beginning
            ))
        );
        for (var heard = settings.Clock.GetTimestamp(); unfinished.Count > 0; )
        {
            stop.ThrowIfCancellationRequested();
            if (consumer.Consume(Step) is not { } result)
            {
                heard =
                    settings.Clock.GetElapsedTime(heard) < Patience
                        ? heard
                        : throw new KafkaException(ErrorCode.Local_TimedOut);
                continue;
            }

            heard = settings.Clock.GetTimestamp();
            if (result.IsPartitionEOF)
            {
                unfinished.Remove(result.Partition);
            }
            else if (
                PieceKey.Parse(result.Message.Key) is { } key
                && key.Topic == topic
                && shards.Contains(key.Shard)
            )
            {
                pieces.Remove(key);
                if (result.Message.Value is { } bytes)
                {
                    pieces[key] = (result.Partition, bytes);
                }
            }
        }

        return pieces;
    }
}
