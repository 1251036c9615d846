using System.Text;
using CyberInvest.Agent;
using CyberInvest.Cli.Advising;
using CyberInvest.Cli.Running;
using CyberInvest.Cli.Shell;
using CyberInvest.Cli.Solving;
using CyberInvest.Kafka;

namespace CyberInvest.Benchmarks.Streaming;

/// <summary>
/// A topic on the embedded broker, Suricata records of 300 bytes to put in it, and the agent as
/// `run` wires it.
/// </summary>
internal sealed class Rig : IDisposable
{
    public const string Topic = "records";
    public const int RecordBytes = 300;

    /// <summary>What a partition of the embedded broker holds before it drops its oldest.</summary>
    public const int RecordsPerPartition = 15_000;

    private static readonly DateTime Start = new(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly EmbeddedBroker _broker = new();
    private readonly AckedProducer _producer;
    private readonly Terminal _terminal = new(
        Stream.Null,
        Stream.Null,
        TextWriter.Null,
        TimeProvider.System
    );

    public Rig(int partitions)
    {
        Partitions = partitions;
        _broker.CreateTopic(Topic, partitions);
        Cluster = ClusterAt(_broker);
        _producer = new(Cluster);
    }

    /// <summary>Ticks are kept behind the records' dates, so that none is late.</summary>
    public static RunSettings Settings { get; } =
        new(PolicySource.Standard(), new(), new(), TimeProvider.System)
        {
            Grace = TimeSpan.FromDays(20_000),
        };

    public KafkaCluster Cluster { get; }

    public int Partitions { get; }

    public static KafkaCluster ClusterAt(EmbeddedBroker broker) =>
        new(broker.Address, new Dictionary<string, string>(), Notices.Silent);

    /// <summary>
    /// Records a second apart, dealt to the partitions in turn. One in
    /// <paramref name="attackEvery"/> is an alert.
    /// </summary>
    public void Send(int first, int count, int attackEvery = 1)
    {
        for (var index = first; index < first + count; index++)
        {
            var record = Record(index, index % attackEvery == 0);
            while (!_producer.TrySend(new(Topic, index % Partitions), null, record))
            {
                _producer.TryFlush(TimeSpan.FromMilliseconds(10));
            }
        }

        _producer.TryFlush(TimeSpan.FromMinutes(1));
    }

    public AgentLog Log(LogStyle style) => new(_terminal, Settings.Policy, style);

    public WiredAgent Wire(RunSettings settings, IOutputSink sink, string? state = null) =>
        new(
            new()
            {
                Brokers = Cluster.Brokers,
                Topic = Topic,
                StateFolder = state,
            },
            settings,
            sink
        );

    public void Dispose()
    {
        _terminal.Dispose();
        _producer.Dispose();
        _broker.Dispose();
    }

    private static byte[] Record(int index, bool isAttack)
    {
        var (type, detail) = isAttack
            ? (
                "alert",
                """{"action":"allowed","signature_id":2001219,"signature":"ET SCAN SSH scan","severity":2}"""
            )
            : (
                "flow",
                """{"pkts_toserver":12,"pkts_toclient":9,"bytes_toserver":1480,"state":"closed","age":3}"""
            );
        var fields = FormattableString
            .Invariant(
                $$"""
                {"timestamp":"{{Start.AddSeconds(
                    index
                ):yyyy-MM-ddTHH:mm:ss.ffffff}}+0000","flow_id":{{index}},"event_type":"{{type}}",
                "src_ip":"10.0.{{index / 250 % 4}}.{{index % 250}}","src_port":{{1024
                    + (index % 60000)}},"dest_ip":"10.9.0.1","dest_port":22,
                "proto":"TCP","{{type}}":{{detail}},"host":"
                """
            )
            .ReplaceLineEndings("");
        return Encoding.UTF8.GetBytes(fields.PadRight(RecordBytes - 2, 'x') + "\"}");
    }
}
