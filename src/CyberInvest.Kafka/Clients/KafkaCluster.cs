using System.Text;
using System.Text.Unicode;
using Confluent.Kafka;
using CyberInvest.Agent;

namespace CyberInvest.Kafka;

/// <summary>
/// Makes the clients of one cluster, all with the user's settings, and keeps those settings'
/// secrets out of what they say.
/// </summary>
internal sealed class KafkaCluster
{
    // Delivery rests on these, so users' values for them are set aside.
    private static readonly Dictionary<string, string> ConsumerRules = new()
    {
        ["auto.offset.reset"] = "error",
        ["enable.auto.offset.store"] = "false",
        ["enable.partition.eof"] = "true",
        ["group.protocol"] = "classic",
        ["partition.assignment.strategy"] = "roundrobin",
    };

    private static readonly Dictionary<string, string> ProducerRules = new()
    {
        ["acks"] = "all",
        ["request.required.acks"] = "all",
    };

    private static readonly Dictionary<string, string> ConsumerDefaults = new()
    {
        ["fetch.wait.max.ms"] = "20",
        ["fetch.queue.backoff.ms"] = "10",
        ["fetch.error.backoff.ms"] = "100",
        ["max.partition.fetch.bytes"] = "262144",
        ["queued.max.messages.kbytes"] = "16384",
        ["session.timeout.ms"] = "10000",
        ["heartbeat.interval.ms"] = "1000",
        ["dotnet.consumer.consume.result.fields"] = "none",
    };

    // One request at a time keeps outputs in order without idempotence, which old brokers lack and
    // others must be told to allow.
    private static readonly Dictionary<string, string> ProducerDefaults = new()
    {
        ["max.in.flight"] = "1",
        ["message.timeout.ms"] = "0",
        ["queue.buffering.max.messages"] = "20000",
        ["queue.buffering.max.kbytes"] = "16384",
        ["partitioner"] = "murmur2_random",
        ["dotnet.producer.delivery.report.fields"] = "none",
    };

    private static readonly string[] SecretWords =
    [
        "password",
        "secret",
        "passphrase",
        "key.pem",
        "oauthbearer.config",
        "jaas",
    ];

    private readonly Dictionary<string, string> _settings;
    private readonly Notices _notices;

    public KafkaCluster(
        string brokers,
        IReadOnlyDictionary<string, string> settings,
        Notices notices
    )
    {
        Brokers = brokers;
        _notices = notices;
        _settings = new(settings) { ["bootstrap.servers"] = brokers };
        _settings.TryAdd("client.id", "cyberinvest");
        _settings.TryAdd("reconnect.backoff.max.ms", "2000");
        _settings.TryAdd("socket.keepalive.enable", "true");
        _settings.TryAdd("socket.nagle.disable", "true");
        foreach (var (key, value) in ConsumerRules.Concat(ProducerRules))
        {
            if (_settings.Remove(key, out var given) && given != value)
            {
                notices.Warn(
                    $"The Kafka setting {key} is ignored: the agent's guarantees rest on its being {value}."
                );
            }
        }
    }

    public string Brokers { get; }

    public string? Setting(string key) => _settings.GetValueOrDefault(key);

    public IConsumer<string?, byte[]?> Consumer(
        string group,
        bool readKeys,
        Action<ConsumerBuilder<string?, byte[]?>>? handlers = null
    )
    {
        var builder = new ConsumerBuilder<string?, byte[]?>(
            Merged(ConsumerDefaults, new(ConsumerRules) { ["group.id"] = group })
        )
            .SetKeyDeserializer(new KeyReader(readKeys))
            .SetLogHandler(Log);
        handlers?.Invoke(builder);
        return Build(builder.Build);
    }

    public IProducer<string?, byte[]?> Producer() =>
        Build(
            new ProducerBuilder<string?, byte[]?>(Merged(ProducerDefaults, ProducerRules))
                .SetLogHandler(Log)
                .Build
        );

    /// <summary>
    /// A client for questions. Asking about a topic creates it only if <paramref name="mayCreate"/>
    /// and the brokers allow.
    /// </summary>
    public IAdminClient Admin(bool mayCreate, Action<Error> failed) =>
        Build(
            new AdminClientBuilder(
                Merged([], new() { ["allow.auto.create.topics"] = mayCreate ? "true" : "false" })
            )
                .SetLogHandler(Log)
                .SetErrorHandler((_, error) => failed(error))
                .Build
        );

    public string WithoutSecrets(string text) =>
        _settings
            .Where(setting =>
                setting.Value.Length > 0
                && SecretWords.Any(word =>
                    setting.Key.Contains(word, StringComparison.OrdinalIgnoreCase)
                )
            )
            .Aggregate(text, (safe, secret) =>
                safe.Replace(secret.Value, "[secret]", StringComparison.Ordinal)
            );

    private Dictionary<string, string> Merged(
        Dictionary<string, string> defaults,
        Dictionary<string, string> rules
    ) => rules.Concat(_settings).Concat(defaults).DistinctBy(setting => setting.Key).ToDictionary();

    private T Build<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (Exception fault)
            when (fault is ArgumentException or InvalidOperationException or KafkaException)
        {
            throw new InvalidDataException(
                $"A Kafka setting is wrong: {WithoutSecrets(fault.Message).TrimEnd('.')}. Use librdkafka's names, not Java's."
            );
        }
    }

    // Left alone, librdkafka writes every failed retry to standard error. The agent reports each
    // outage once instead.
    private void Log(IClient client, LogMessage line)
    {
        if (_settings.ContainsKey("debug"))
        {
            _notices.Inform($"{line.Name} {line.Facility}: {WithoutSecrets(line.Message)}");
        }
    }

    // Decoding a binary key as text would give many keys the same name.
    private sealed class KeyReader(bool wanted) : IDeserializer<string?>
    {
        public string? Deserialize(
            ReadOnlySpan<byte> data,
            bool isNull,
            SerializationContext context
        ) =>
            !wanted || data.IsEmpty ? null
            : Utf8.IsValid(data) ? Encoding.UTF8.GetString(data)
            : "0x" + Convert.ToHexStringLower(data);
    }
}
