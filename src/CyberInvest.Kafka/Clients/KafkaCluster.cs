using System.Text;
using System.Text.Unicode;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;

namespace CyberInvest.Kafka;

/// <summary>
/// Makes the clients of one cluster, all with the user's settings, and keeps those settings'
/// secrets out of what they say.
/// </summary>
internal sealed class KafkaCluster
{
    public const string DefaultGroup = "cyberinvest";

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

    // Short waits keep the latency low, and small fetches keep the partitions level for the merge.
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
    private readonly ILogger _logger;

    public KafkaCluster(
        string brokers,
        IReadOnlyDictionary<string, string> settings,
        ILogger logger
    )
    {
        Brokers = brokers;
        _logger = logger;
        _settings = new Dictionary<string, string>(settings) { ["bootstrap.servers"] = brokers };
        _settings.TryAdd("client.id", "cyberinvest");
        _settings.TryAdd("reconnect.backoff.max.ms", "2000");
        _settings.TryAdd("socket.keepalive.enable", "true");
        _settings.TryAdd("socket.nagle.disable", "true");
        foreach (var (key, value) in ConsumerRules.Concat(ProducerRules))
        {
            var wasGiven = _settings.Remove(key, out var given);
            if (wasGiven && given != value)
            {
                logger.KafkaSettingIgnored(key, value);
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
        var rules = new Dictionary<string, string>(ConsumerRules) { ["group.id"] = group };
        var builder = new ConsumerBuilder<string?, byte[]?>(Merged(ConsumerDefaults, rules))
            .SetKeyDeserializer(new KeyReader(readKeys))
            .SetLogHandler(Log);
        handlers?.Invoke(builder);
        return Build(builder.Build);
    }

    public IProducer<string?, byte[]?> Producer()
    {
        var builder = new ProducerBuilder<string?, byte[]?>(
            Merged(ProducerDefaults, ProducerRules)
        );
        builder.SetLogHandler(Log);
        return Build(builder.Build);
    }

    /// <summary>
    /// A client for questions. Asking about a topic creates it only if <paramref name="mayCreate"/>
    /// and the brokers allow.
    /// </summary>
    public IAdminClient Admin(bool mayCreate, Action<Error> onError)
    {
        var rules = new Dictionary<string, string>
        {
            ["allow.auto.create.topics"] = mayCreate ? "true" : "false",
        };
        var builder = new AdminClientBuilder(Merged(defaults: [], rules))
            .SetLogHandler(Log)
            .SetErrorHandler((_, error) => onError(error));
        return Build(builder.Build);
    }

    public string WithoutSecrets(string text)
    {
        foreach (var (key, value) in _settings)
        {
            if (value.Length > 0 && IsSecret(key))
            {
                text = text.Replace(value, "[secret]", StringComparison.Ordinal);
            }
        }

        return text;
    }

    private static bool IsSecret(string key) =>
        SecretWords.Any(word => key.Contains(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>Rules come before the user's settings, and those before the defaults.</summary>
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
                $"A Kafka setting is wrong: {WithoutSecrets(fault.Message).TrimEnd('.')}. "
                    + "Use librdkafka's names, not Java's."
            );
        }
    }

    // Left alone, librdkafka writes every failed retry to standard error. The agent reports each
    // outage once instead.
    private void Log(IClient client, LogMessage line)
    {
        if (_settings.ContainsKey("debug"))
        {
            var detail = WithoutSecrets(line.Message);
            _logger.KafkaClientTrace(line.Name, line.Facility, detail);
        }
    }

    // Decoding a binary key as text would give many keys the same name.
    private sealed class KeyReader(bool wanted) : IDeserializer<string?>
    {
        public string? Deserialize(
            ReadOnlySpan<byte> data,
            bool isNull,
            SerializationContext context
        )
        {
            if (!wanted || data.IsEmpty)
            {
                return null;
            }

            if (Utf8.IsValid(data))
            {
                return Encoding.UTF8.GetString(data);
            }

            return "0x" + Convert.ToHexStringLower(data);
        }
    }
}
