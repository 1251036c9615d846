using System.Text.Json;
using Confluent.Kafka;

namespace CyberInvest.Benchmarks.Streaming;

/// <summary>
/// The baseline: Confluent.Kafka with the agent's own fetch settings, and Utf8JsonReader over each
/// message.
/// </summary>
internal static class BareLoop
{
    /// <summary>
    /// Runs for as long as <paramref name="scanned"/>, which is told of each message, returns true.
    /// </summary>
    public static void Run(BenchmarkTopic topic, Func<bool> scanned)
    {
        using var consumer = topic.Cluster.Consumer("bare", readKeys: false);
        consumer.Assign(
            Enumerable
                .Range(0, topic.Partitions)
                .Select(partition => new TopicPartitionOffset(BenchmarkTopic.Name, partition, 0))
        );
        var more = true;
        while (more)
        {
            if (consumer.Consume(100)?.Message is { } message)
            {
                var json = new Utf8JsonReader(message.Value);
                while (json.Read())
                {
                    // Reading every token is the work.
                }

                more = scanned();
            }
        }
    }
}
