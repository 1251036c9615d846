using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace CyberInvest.Kafka;

/// <summary>
/// Asks the brokers about topics, on a connection of its own so that no answer waits behind a
/// fetch. Safe across threads.
/// </summary>
internal sealed class ClusterQuestions : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);

    private readonly KafkaCluster _cluster;
    private readonly IAdminClient _admin;
    private volatile Error? _lastError;

    public ClusterQuestions(KafkaCluster cluster, bool mayCreate = false)
    {
        _cluster = cluster;
        _admin = cluster.Admin(mayCreate, error =>
            _lastError = error.Code == ErrorCode.Local_AllBrokersDown ? _lastError ?? error : error
        );
    }

    /// <summary>
    /// The first contact: the topics this user can see, or within seconds the reason there is no
    /// answer.
    /// </summary>
    public List<string> Topics(CancellationToken stop)
    {
        for (var seconds = 1; ; seconds *= 2)
        {
            stop.ThrowIfCancellationRequested();
            try
            {
                return
                [
                    .. _admin
                        .GetMetadata(TimeSpan.FromSeconds(seconds))
                        .Topics.Select(topic => topic.Topic),
                ];
            }
            catch (KafkaException fault)
                when (_lastError?.Code is ErrorCode.Local_Authentication or ErrorCode.Local_Ssl)
            {
                throw new InvalidDataException(
                    $"No secure connection to {_cluster.Brokers}: {Explain(fault)}. Check security.protocol and ssl and sasl settings."
                );
            }
            catch (KafkaException fault) when (seconds >= (_lastError is null ? 8 : 2))
            {
                throw new IOException(
                    $"No Kafka broker answers at {_cluster.Brokers}: {Explain(fault)}. "
                        + "Check --brokers, and whether the brokers expect TLS or SASL (--kafka security.protocol=...)."
                );
            }
            catch (KafkaException)
            {
                // Slow rather than absent, so far.
            }
        }
    }

    /// <summary>
    /// Looks among all topics, because asking for one by name makes some brokers create it, and so
    /// hides a typing error.
    /// </summary>
    public void RequireExisting(string topic, CancellationToken stop)
    {
        var topics = Topics(stop)
            .Where(name => !name.StartsWith("__", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .ToList();
        if (!topics.Contains(topic))
        {
            throw new InvalidDataException(
                $"Topic {topic} does not exist at {_cluster.Brokers}, or this user may not see it. Check --topic, or create it. "
                    + (
                        topics.Count == 0
                            ? "No topics are visible."
                            : $"Topics include: {string.Join(", ", topics.Take(10))}."
                    )
            );
        }
    }

    /// <summary>
    /// Waits for a topic that the agent writes to, which the brokers may create on being asked
    /// about it.
    /// </summary>
    public void RequireWritable(string topic, string flag, CancellationToken stop)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                Partitions(topic);
                return;
            }
            catch (KafkaException fault)
                when (attempt >= (fault.Error.Code == ErrorCode.LeaderNotAvailable ? 40 : 4))
            {
                throw new InvalidDataException(
                    $"{flag} {topic}: {Explain(fault)}. Create the topic, and let this user write to it."
                );
            }
            catch (KafkaException)
            {
                stop.WaitHandle.WaitOne(250);
                stop.ThrowIfCancellationRequested();
            }
        }
    }

    public int Partitions(string topic)
    {
        var found = _admin.GetMetadata(topic, Patience).Topics[0];
        return found.Error.IsError || found.Partitions.Count == 0
            ? throw new KafkaException(
                found.Error.IsError ? found.Error.Code : ErrorCode.LeaderNotAvailable
            )
            : found.Partitions.Count;
    }

    /// <summary>
    /// The id that a topic gets when it is created. Null before Kafka 2.8, or where the brokers do
    /// not say.
    /// </summary>
    public async Task<string?> IdAsync(string topic)
    {
        try
        {
            var asked = _admin.DescribeTopicsAsync(
                TopicCollection.OfTopicNames([topic]),
                new() { RequestTimeout = Patience }
            );
            var id = (await asked.ConfigureAwait(false)).TopicDescriptions[0].TopicId;
            return id is not null && id.MostSignificantBits != 0 ? id.ToString() : null;
        }
        catch (KafkaException)
        {
            return null;
        }
    }

    /// <summary>For each partition, the offset after its last message.</summary>
    public long[] Ends(string topic, int partitions) =>
        Offsets(topic, partitions, OffsetSpec.Latest());

    /// <summary>For each partition, the first offset that retention has left.</summary>
    public long[] Starts(string topic, int partitions) =>
        Offsets(topic, partitions, OffsetSpec.Earliest());

    /// <summary>Null where the brokers will not say.</summary>
    public string? CleanupPolicy(string topic)
    {
        try
        {
            var asked = _admin.DescribeConfigsAsync(
                [new() { Type = ResourceType.Topic, Name = topic }],
                new() { RequestTimeout = TimeSpan.FromSeconds(1) }
            );
            return asked
                .GetAwaiter()
                .GetResult()[0]
                .Entries.GetValueOrDefault("cleanup.policy")
                ?.Value;
        }
        catch (KafkaException)
        {
            return null;
        }
    }

    /// <summary>A timeout says little; the connection's last error says why.</summary>
    public string Explain(KafkaException fault)
    {
        var vague =
            fault.Error.Code
            is ErrorCode.Local_Transport
                or ErrorCode.Local_TimedOut
                or ErrorCode.Local_AllBrokersDown;
        return _cluster
            .WithoutSecrets((vague ? _lastError ?? fault.Error : fault.Error).Reason)
            .TrimEnd('.');
    }

    public void Dispose() => _admin.Dispose();

    // The mock cluster of older librdkafka releases, which kcat offers, garbles an answer about
    // several partitions.
    private long[] Offsets(string topic, int partitions, OffsetSpec which)
    {
        var all = Enumerable
            .Range(0, partitions)
            .Select(partition => new TopicPartition(topic, partition))
            .ToArray();
        var offsets = Offsets(all, which);
        offsets =
            offsets.Min() >= 0
                ? offsets
                : [.. all.SelectMany(partition => Offsets([partition], which))];
        _lastError = null;
        return offsets.Min() >= 0
            ? offsets
            : throw new KafkaException(ErrorCode.OffsetNotAvailable);
    }

    private long[] Offsets(TopicPartition[] partitions, OffsetSpec which)
    {
        var wanted = partitions.Select(partition => new TopicPartitionOffsetSpec
        {
            TopicPartition = partition,
            OffsetSpec = which,
        });
        var uncommitted = _cluster.Setting("isolation.level") == "read_uncommitted";
        var options = new ListOffsetsOptions
        {
            RequestTimeout = Patience,
            IsolationLevel = uncommitted
                ? IsolationLevel.ReadUncommitted
                : IsolationLevel.ReadCommitted,
        };
        try
        {
            var found = _admin
                .ListOffsetsAsync(wanted, options)
                .GetAwaiter()
                .GetResult()
                .ResultInfos;
            var answers = found
                .Select(info => info.TopicPartitionOffsetError)
                .OrderBy(answer => answer.Partition.Value);
            return [.. answers.Select(answer => answer.Offset.Value)];
        }
        catch (ListOffsetsException fault)
        {
            var error = fault
                .Result.ResultInfos.Select(info => info.TopicPartitionOffsetError.Error)
                .FirstOrDefault(error => error.IsError);
            var garbled = partitions.Length > 1 && error?.Code == ErrorCode.Unknown;
            return garbled ? [Offset.Unset] : throw new KafkaException(error ?? fault.Error);
        }
    }
}
