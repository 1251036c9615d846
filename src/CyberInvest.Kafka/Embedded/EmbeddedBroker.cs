using System.Runtime.InteropServices;
using Confluent.Kafka;

namespace CyberInvest.Kafka;

/// <summary>
/// A cluster inside this process that speaks Kafka's wire protocol on loopback, and can be made to
/// fail. It keeps the last 5 MiB of each partition, in memory, and never compacts. Brokers are
/// numbered from 1.
/// </summary>
internal sealed class EmbeddedBroker : IDisposable
{
    private const int EveryBroker = -1;
    private const int ProducerClient = 0;
    private const short ProduceRequest = 0;

    private readonly nint _client;
    private nint _cluster;

    public EmbeddedBroker(int brokers = 1)
    {
        var settings = MockCluster.NewSettings();
        _ = MockCluster.Set(settings, "log_level", "0", error: 0, errorSize: 0);
        _client = MockCluster.NewClient(ProducerClient, settings, error: 0, errorSize: 0);
        if (_client != 0)
        {
            _cluster = MockCluster.New(_client, brokers);
        }

        if (_cluster == 0)
        {
            throw new IOException(
                "The embedded broker could not start. "
                    + "Check that this process may listen on 127.0.0.1."
            );
        }

        MockCluster.SetFirstRebalanceDelay(_cluster, milliseconds: 0);
        MockCluster.SetController(_cluster, broker: 1);
        Address = Marshal.PtrToStringUTF8(MockCluster.Address(_cluster))!;
    }

    /// <summary>The bootstrap servers.</summary>
    public string Address { get; }

    public void CreateTopic(string topic, int partitions) =>
        Check(MockCluster.CreateTopic(_cluster, topic, partitions, replicas: 1));

    public void DeleteTopic(string topic) => Check(MockCluster.DeleteTopic(_cluster, topic));

    /// <summary>Does what retention does.</summary>
    public void DeleteRecords(string topic, int partition, long before) =>
        Check(MockCluster.DeleteRecords(_cluster, topic, partition, before));

    public void MoveLeader(string topic, int partition, int broker) =>
        Check(MockCluster.SetLeader(_cluster, topic, partition, broker));

    public void TakeDown(int broker = EveryBroker) => Check(MockCluster.SetDown(_cluster, broker));

    public void BringUp(int broker = EveryBroker) => Check(MockCluster.SetUp(_cluster, broker));

    /// <summary>Holds back every reply by this long.</summary>
    public void Delay(TimeSpan delay) =>
        Check(MockCluster.SetDelay(_cluster, EveryBroker, (int)delay.TotalMilliseconds));

    /// <summary>
    /// Sends clients to another loopback port, where a proxy stands in front of the broker.
    /// </summary>
    public void Advertise(int broker, int port) =>
        MockCluster.Advertise(_cluster, broker, "127.0.0.1", port);

    public void RefuseNextWrite(ErrorCode error) =>
        MockCluster.PushErrors(_cluster, ProduceRequest, count: 1, [(int)error]);

    public void Dispose()
    {
        var cluster = Interlocked.Exchange(ref _cluster, 0);
        if (cluster != 0)
        {
            MockCluster.Destroy(cluster);
            MockCluster.DestroyClient(_client);
        }
    }

    private static void Check(ErrorCode code)
    {
        if (code != ErrorCode.NoError)
        {
            throw new KafkaException(code);
        }
    }
}
