using CyberInvest.Events;

namespace CyberInvest.Agent;

/// <summary>
/// Turns one partition's messages into readings, in time order within each message.
/// </summary>
internal sealed class LaneReader(
    string origin,
    ReadOptions options,
    TimeProvider clock,
    ReaderMemory? memory = null
)
{
    private readonly MessageReader _reader = new(options, memory);

    public ReaderMemory Memory => _reader.Memory;

    /// <summary>Replaces the contents of <paramref name="readings"/>.</summary>
    public void Read(in FeedMessage message, List<Reading> readings)
    {
        var position = message.Place.Line > 0 ? message.Place.Line : message.Offset;
        readings.Clear();
        if (message.Value.IsEmpty)
        {
            readings.Add(
                new(ReadingKind.Rejected, default)
                {
                    Reason = "it is a tombstone, or empty",
                    Origin = origin,
                    Position = position,
                }
            );
            return;
        }

        _reader.Read(message.Value.Span, origin, position, clock.GetUtcNow(), readings);
        if (readings.Count > 1)
        {
            var inTimeOrder = readings.OrderBy(reading => reading.Attack.Time).ToArray();
            readings.Clear();
            readings.AddRange(inTimeOrder);
        }
    }
}
