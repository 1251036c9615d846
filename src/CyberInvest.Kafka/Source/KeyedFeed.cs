using Confluent.Kafka;
using CyberInvest.Agent;

namespace CyberInvest.Kafka;

/// <summary>
/// Reads the partitions that the consumer group gives this agent, each into a shard of its own,
/// whose state follows it.
/// </summary>
internal sealed class KeyedFeed(
    KafkaCluster cluster,
    string topic,
    string group,
    RunSettings settings
) : TopicFeed(cluster, topic, settings)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    // Closing runs the handlers of a rebalance that is under way, when it is too late to take
    // anything up.
    protected override IConsumer<string?, byte[]?> Connect() =>
        Cluster.Consumer(group, readKeys: true, builder =>
            builder
                .SetPartitionsAssignedHandler((_, partitions) => IsClosing ? [] : Take(partitions))
                .SetPartitionsRevokedHandler((_, _) => Release(save: true))
                .SetPartitionsLostHandler((_, _) => Release(save: false))
        );

    protected override void Rewind()
    {
        if (Consumer.Subscription.Count > 0)
        {
            // Leaving is over once the partitions have been taken away, which happens inside a
            // poll.
            Release(save: true);
            Consumer.Unsubscribe();
            while (Consumer.Assignment.Count > 0 && !Stop.IsCancellationRequested)
            {
                Consumer.Consume(TimeSpan.FromMilliseconds(50));
            }
        }

        Consumer.Subscribe(Topic);
    }

    private List<TopicPartitionOffset> Take(List<TopicPartition> partitions)
    {
        var ids = partitions.Select(partition => partition.Partition.Value).Order().ToList();
        Settings.Notices.Inform(
            ids.Count == 0
                ? $"Group {group} has more agents than {Name} has partitions. This one stands by."
                : $"Group {group} gives this agent partitions {string.Join(", ", ids)} of {Name}."
        );
        while (true)
        {
            try
            {
                var extent = Extent();
                var shards = Host.Open(ids);
                RequireState([
                    .. shards
                        .Where(shard => !shard.IsRestored)
                        .Select(shard => new TopicPartition(Topic, shard.Id)),
                ]);
                RequireSamePartitions(shards);
                Lanes = shards.ToDictionary(
                    shard => shard.Id,
                    shard => shard.AddLane(shard.Id, Origin(shard.Id))
                );
                return [.. Lanes.Values.Select(extent.Place)];
            }
            catch (KafkaException fault)
            {
                Host.Close(save: false);
                Settings.Notices.Warn(
                    $"Cannot take up the partitions yet: {Questions.Explain(fault)}. Trying again."
                );
                Stop.WaitHandle.WaitOne(2000);
                Stop.ThrowIfCancellationRequested();
            }
        }
    }

    private void Release(bool save)
    {
        if (Lanes is not null)
        {
            Lanes = null;
            Host.Close(save);
        }
    }

    // Offsets are committed only after a checkpoint is stored, so one without the other means that
    // state was lost.
    private void RequireState(List<TopicPartition> fresh)
    {
        if (
            fresh.Count > 0
            && Consumer.Committed(fresh, Patience).Find(committed => committed.Offset.Value > 0)
                is { } read
        )
        {
            Settings.Gaps.Meet(
                $"Group {group} has read {Origin(read.Partition)} up to offset {read.Offset}, "
                    + "but the state topic holds no checkpoint of it. Check --state-topic and that it is compacted; "
                    + "to start again from the beginning, name a new --consumer-group"
            );
        }
    }

    private void RequireSamePartitions(IReadOnlyList<Shard> shards)
    {
        if (
            shards.FirstOrDefault(shard => shard.IsRestored && shard.Partitions != Partitions) is
            { } changed
        )
        {
            Settings.Gaps.Meet(
                $"{Name} has {Partitions} partitions where it had {changed.Partitions}, so keys have moved away from their state"
            );
        }

        foreach (var shard in shards)
        {
            shard.Partitions = Partitions;
        }
    }
}
