using Confluent.Kafka;

namespace CyberInvest.Kafka;

/// <summary>
/// A producer with a bounded queue, that knows whether all it was given has been acknowledged.
/// </summary>
internal sealed class AckedProducer : IDisposable
{
    private readonly KafkaCluster _cluster;
    private readonly IProducer<string?, byte[]?> _producer;

    // Kept, so that a message does not allocate a delegate.
    private readonly Action<DeliveryReport<string?, byte[]?>> _onReport;
    private int _unacknowledged;
    private string? _failure;

    public AckedProducer(KafkaCluster cluster)
    {
        _cluster = cluster;
        _producer = cluster.Producer();
        _onReport = OnReport;
    }

    /// <summary>False while the queue is full.</summary>
    public bool TrySend(TopicPartition to, string? key, byte[]? value)
    {
        var message = new Message<string?, byte[]?> { Key = key, Value = value };
        Interlocked.Increment(ref _unacknowledged);
        try
        {
            _producer.Produce(to, message, _onReport);
            return true;
        }
        catch (KafkaException fault)
        {
            Interlocked.Decrement(ref _unacknowledged);
            if (fault.Error.Code == ErrorCode.Local_QueueFull)
            {
                return false;
            }

            throw new IOException(Describe(to.Topic, fault.Error));
        }
    }

    /// <summary>
    /// Whether everything sent is acknowledged. Passing faults are retried without end; a refusal
    /// for good is thrown.
    /// </summary>
    public bool TryFlush(TimeSpan wait)
    {
        _producer.Flush(wait);

        // In this order, because a report notes its failure before it is counted.
        var isDone = Volatile.Read(ref _unacknowledged) == 0;
        var failure = Interlocked.Exchange(ref _failure, null);
        if (failure is not null)
        {
            throw new IOException(failure);
        }

        return isDone;
    }

    public void Dispose() => _producer.Dispose();

    private void OnReport(DeliveryReport<string?, byte[]?> report)
    {
        if (report.Error.IsError)
        {
            Interlocked.CompareExchange(ref _failure, Describe(report.Topic, report.Error), null);
        }

        Interlocked.Decrement(ref _unacknowledged);
    }

    private string Describe(string topic, Error error) =>
        $"Cannot write to topic {topic}: {_cluster.WithoutSecrets(error.Reason)}. "
        + "Check that it exists, and this user may write to it.";
}
