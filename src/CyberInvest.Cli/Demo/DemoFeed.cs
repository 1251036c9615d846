using System.Buffers;
using System.Text.Json;
using Confluent.Kafka;
using CyberInvest.Agent;
using CyberInvest.Cli.Simulating;
using CyberInvest.Events;
using CyberInvest.Kafka;
using CyberInvest.Model;

namespace CyberInvest.Cli.Demo;

/// <summary>
/// Simulated attacks, sent to a broker: a year at once, and for a watched demo further years at a
/// pace one can follow.
/// </summary>
internal sealed class DemoFeed : IDisposable
{
    public const string Topic = "attacks";
    public const int DaysPerSecond = 2;

    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(0.25);

    private readonly AckedProducer _producer;
    private readonly Queue<Attack> _waiting;
    private readonly Lock _sending = new();
    private DateTimeOffset _reached;

    public DemoFeed(EmbeddedBroker broker, AttackProcess attacks, long seed, bool watched)
    {
        // All of it ends with 2025, because the agent rejects records from the future.
        var years = watched ? 25 : 1;
        string[] entities = watched
            ? ["head-office", "factory", "web-shop"]
            : [Attack.DefaultEntity];
        Start = new(2026 - years, 1, 1, 0, 0, 0, TimeSpan.Zero);
        _waiting = new(
            entities
                .SelectMany(
                    (entity, i) => SimulateCommand.Attacks(attacks, Start, years, seed + i, entity)
                )
                .OrderBy(a => a.Time)
        );
        broker.CreateTopic(Topic, partitions: 1);
        _producer = new(new(broker.Address, new Dictionary<string, string>(), Notices.Silent));
    }

    public DateTimeOffset Start { get; }

    /// <summary>Returns how many attacks the broker took.</summary>
    public int SendFirstYear()
    {
        var before = _waiting.Count;
        SendUntil(Start + Years.ToSpan(1));
        return _producer.TryFlush(TimeSpan.FromMinutes(1))
            ? before - _waiting.Count
            : throw new IOException(
                "The embedded broker does not answer. Check that this process may connect to 127.0.0.1."
            );
    }

    public IDisposable KeepSending(TimeProvider clock) =>
        clock.CreateTimer(
            _ => SendUntil(_reached.AddDays(DaysPerSecond * Beat.TotalSeconds)),
            null,
            Beat,
            Beat
        );

    public void Dispose()
    {
        lock (_sending)
        {
            _waiting.Clear();
            _producer.Dispose();
        }
    }

    private void SendUntil(DateTimeOffset time)
    {
        lock (_sending)
        {
            _reached = time;
            while (
                _waiting.TryPeek(out var attack)
                && attack.Time <= time
                && _producer.TrySend(new(Topic, Partition.Any), null, Record(attack))
            )
            {
                _waiting.Dequeue();
            }
        }
    }

    private static byte[] Record(Attack attack)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            SimulateCommand.WriteRecord(json, attack);
            json.WriteEndObject();
        }

        return buffer.WrittenSpan.ToArray();
    }
}
