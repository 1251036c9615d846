using Confluent.Kafka;

namespace CyberInvest.Kafka;

/// <summary>
/// A producer with a bounded queue, that knows whether all it was given has been acknowledged.
/// </summary>
internal sealed class AckedProducer : IDisposable
{
    private readonly KafkaCluster _cluster;
    private readonly IProducer<string?, byte[]?> _producer;
    private readonly Action<DeliveryReport<string?, byte[]?>> _reported;
    private int _unacknowledged;
    private string? _failure;

    public AckedProducer(KafkaCluster cluster) =>
        (_cluster, _producer, _reported) = (cluster, cluster.Producer(), Reported);

    /// <summary>False while the queue is full.</summary>
    public bool TrySend(TopicPartition to, string? key, byte[]? value)
    {
        Interlocked.Increment(ref _unacknowledged);
        try
        {
            _producer.Produce(to, new() { Key = key, Value = value }, _reported);
            return true;
        }
        catch (KafkaException fault)
        {
            Interlocked.Decrement(ref _unacknowledged);
            return fault.Error.Code == ErrorCode.Local_QueueFull
                ? false
                : throw new IOException(Describe(to.Topic, fault.Error));
        }
    }

    /// <summary>
    /// Whether everything sent is acknowledged. Passing faults are retried without end; a refusal
    /// for good is thrown.
    /// </summary>
    public bool TryFlush(TimeSpan wait)
    {
        _producer.Flush(wait);
        var done = Volatile.Read(ref _unacknowledged) == 0;
        return Interlocked.Exchange(ref _failure, null) is { } failure
            ? throw new IOException(failure)
            : done;
    }

    public void Dispose() => _producer.Dispose();

    private void Reported(DeliveryReport<string?, byte[]?> report)
    {
        if (report.Error.IsError)
        {
            Interlocked.CompareExchange(ref _failure, Describe(report.Topic, report.Error), null);
        }

        Interlocked.Decrement(ref _unacknowledged);
    }

    private string Describe(string topic, Error error) =>
        $"Cannot write to topic {topic}: {_cluster.WithoutSecrets(error.Reason)}. Check that it exists, and this user may write to it.";
}
