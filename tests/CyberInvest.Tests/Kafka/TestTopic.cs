using System.Text;
using System.Text.Json;
using Confluent.Kafka;
using CyberInvest.Agent;
using CyberInvest.Kafka;
using CyberInvest.Tests.Agent.Running;

namespace CyberInvest.Tests.Kafka;

/// <summary>
/// A new topic of four partitions on a real broker. Tests marked Broker=any take that broker from
/// CYBERINVEST_TEST_BROKERS, with client settings from CYBERINVEST_TEST_KAFKA (KEY=VALUE;...); it
/// must create topics on demand. Otherwise it is an embedded one.
/// </summary>
internal sealed class TestTopic : IDisposable
{
    public const int Partitions = 4;

    private readonly EmbeddedBroker? _embedded;
    private AckedProducer _producer;

    private TestTopic(string? brokers, int embeddedBrokers = 1)
    {
        _embedded = brokers is null ? new(embeddedBrokers) : null;
        Settings = brokers is null
            ? []
            : (Variable("KAFKA") ?? "").Split(';', StringSplitOptions.RemoveEmptyEntries);
        Cluster = new(
            brokers ?? _embedded!.Address,
            Settings.Select(s => s.Split('=', 2)).ToDictionary(s => s[0], s => s[1]),
            Notices.Silent
        );
        _producer = new(Cluster);
        Name = NewTopic();
    }

    public string Name { get; }

    public string[] Settings { get; }

    public KafkaCluster Cluster { get; }

    public EmbeddedBroker Broker => _embedded!;

    /// <summary>
    /// The embedded broker makes every rebalance last about a session, and Apache Kafka allows none
    /// under six seconds.
    /// </summary>
    public string[] ShortSessions =>
        [
            "--kafka",
            $"session.timeout.ms={(_embedded is null ? 6000 : 3000)}",
            "--kafka",
            "heartbeat.interval.ms=300",
        ];

    public static TestTopic OnAnyBroker() => new(Variable("BROKERS"));

    public static TestTopic OnEmbeddedBroker(int brokers = 1) => new(null, brokers);

    public string NewTopic()
    {
        var name = "t" + Guid.NewGuid().ToString("N")[..12];
        if (_embedded is null)
        {
            using var questions = new ClusterQuestions(Cluster, mayCreate: true);
            questions.RequireWritable(name, "test topic", CancellationToken.None);
        }

        _embedded?.CreateTopic(name, Partitions);
        return name;
    }

    /// <summary>
    /// Compacted where the broker can compact: CYBERINVEST_TEST_STATE_TOPIC names such a topic.
    /// </summary>
    public string NewStateTopic() =>
        (_embedded is null ? Variable("STATE_TOPIC") : null) ?? NewTopic();

    /// <summary>
    /// The arguments of `run --json` on this topic, under the standard policy unless another is
    /// given.
    /// </summary>
    public string[] Run(params string[] more) =>
        Scenario.Run([
            "--brokers",
            Cluster.Brokers,
            "--topic",
            Name,
            .. Settings.SelectMany(setting => new[] { "--kafka", setting }),
            .. more,
        ]);

    public ToolResult RunToEnd(params string[] more)
    {
        using var agent = BackgroundTool.InMemory(Run(["--stop-at-end", .. more]));
        return agent.Ended();
    }

    /// <summary>Scatters records over the partitions, the same way every time.</summary>
    public void Send(IEnumerable<string> records, int partitions = Partitions)
    {
        var random = new Random(1);
        Send(
            records.Select(record =>
                (random.Next(partitions), (string?)null, (byte[]?)Encoding.UTF8.GetBytes(record))
            )
        );
    }

    public void SendKeyed(IEnumerable<string> records) =>
        Send(
            records.Select(record =>
                (
                    Partition.Any.Value,
                    JsonElement.Parse(record).Text("entity"),
                    (byte[]?)Encoding.UTF8.GetBytes(record)
                )
            )
        );

    public void Send(IEnumerable<(int Partition, string? Key, byte[]? Value)> messages)
    {
        foreach (var (partition, key, value) in messages)
        {
            Wait.Until(() => _producer.TrySend(new(Name, partition), key, value));
        }

        Assert.True(_producer.TryFlush(Wait.Limit));
    }

    /// <summary>For after the topic was recreated, which a producer is slow to notice.</summary>
    public void Reconnect()
    {
        _producer.Dispose();
        _producer = new(Cluster);
    }

    public List<Message<string?, byte[]?>> Read(string topic)
    {
        using var questions = new ClusterQuestions(Cluster);
        using var consumer = Cluster.Consumer("reader", readKeys: true);
        var unfinished = Enumerable.Range(0, questions.Partitions(topic)).ToHashSet();
        consumer.Assign(
            unfinished.Select(partition => new TopicPartitionOffset(
                topic,
                partition,
                Offset.Beginning
            ))
        );
        var messages = new List<Message<string?, byte[]?>>();
        while (unfinished.Count > 0)
        {
            var result = consumer.Consume(Wait.Limit);
            if (result.IsPartitionEOF)
            {
                unfinished.Remove(result.Partition);
            }
            else
            {
                messages.Add(result.Message);
            }
        }

        return messages;
    }

    public List<string> ReadText(string topic) =>
        [.. Read(topic).Select(message => Encoding.UTF8.GetString(message.Value!))];

    public void Dispose()
    {
        _producer.Dispose();
        _embedded?.Dispose();
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable("CYBERINVEST_TEST_" + name) is { Length: > 0 } value
            ? value
            : null;
}
