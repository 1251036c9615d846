using NodaTime;

namespace CyberInvest.Events;

/// <summary>Turns wall-clock times into UTC across clock changes.</summary>
internal sealed class LocalTimes(long last)
{
    // Lines written at about the same moment reach a log slightly out of order.
    private const long Jitter = 5 * TimeSpan.TicksPerMinute;

    /// <summary>The last result, in UTC ticks.</summary>
    public long Last { get; private set; } = last;

    /// <summary>Times that fell in the hour skipped when clocks went forward.</summary>
    public long Skipped { get; private set; }

    /// <summary>Times that fell in the hour repeated when clocks went back.</summary>
    public long Repeated { get; private set; }

    /// <summary>
    /// The offset that an abbreviation has in the zone around that date, or else its usual one.
    /// </summary>
    public static TimeSpan? OffsetOf(long abbreviation, DateTimeZone? zone, long local)
    {
        var name = Zones.Unpack(abbreviation);
        var around = Instant.FromDateTimeUtc(new(local, DateTimeKind.Utc));
        var intervals = zone?.GetZoneIntervals(
            around - Duration.FromDays(200),
            around + Duration.FromDays(200)
        );
        return intervals?.FirstOrDefault(interval => interval.Name == name)?.WallOffset.ToTimeSpan()
            ?? Zones.OffsetOf(abbreviation);
    }

    /// <summary>
    /// A skipped time is read on the old clock. A repeated one is its first occurrence until the
    /// log steps back.
    /// </summary>
    public long ToUtc(long local, DateTimeZone zone, bool newestFirst)
    {
        var mapping = zone.MapLocal(LocalDateTime.FromDateTime(new(local)));
        var early = local - mapping.EarlyInterval.WallOffset.Ticks;
        var late = local - mapping.LateInterval.WallOffset.Ticks;
        Skipped += mapping.Count == 0 ? 1 : 0;
        Repeated += mapping.Count == 2 ? 1 : 0;
        var isLate =
            mapping.Count == 2
            && (
                newestFirst
                    ? Last == 0 || late <= Last + Jitter
                    : early < Last - Jitter && Last < late + TimeSpan.TicksPerHour
            );
        return Last = isLate ? late : early;
    }
}
