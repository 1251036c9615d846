using Confluent.Kafka;
using CyberInvest.Agent;

namespace CyberInvest.Kafka;

/// <summary>
/// Reads every partition into one shard. It never joins the consumer group, so a second agent
/// cannot take partitions from it: each of them sees the whole stream.
/// </summary>
internal sealed class WholeTopicFeed(
    KafkaCluster cluster,
    string topic,
    string group,
    RunSettings settings
) : TopicFeed(cluster, topic, settings)
{
    private Shard _shard = null!;

    protected override IConsumer<string?, byte[]?> Connect()
    {
        _shard = Host.Open([0])[0];
        return Cluster.Consumer(group, readKeys: false);
    }

    protected override void Rewind()
    {
        var extent = Extent();
        if (_shard.Partitions > Partitions)
        {
            Settings.Gaps.Meet(
                $"{Name} has {Partitions} partitions where it had {_shard.Partitions}: it was recreated"
            );
            _shard.ForgetPlaces();
            Lanes = null;
        }
        else if (_shard.Partitions is > 0 and var before && before < Partitions)
        {
            Settings.Notices.Inform(
                $"{Name} has grown from {before} to {Partitions} partitions. Reading the new ones too."
            );
        }

        _shard.Partitions = Partitions;
        Lanes ??= [];
        for (var partition = Lanes.Count; partition < Partitions; partition++)
        {
            Lanes[partition] = _shard.AddLane(partition, Origin(partition));
        }

        Consumer.Assign([.. Lanes.Values.Select(extent.Place)]);
    }
}
