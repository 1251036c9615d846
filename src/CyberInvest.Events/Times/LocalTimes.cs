using NodaTime;

namespace CyberInvest.Events;

/// <summary>Turns wall-clock times into UTC across clock changes.</summary>
internal sealed class LocalTimes(long last)
{
    // Lines written at about the same moment reach a log slightly out of order.
    private const long Jitter = 5 * TimeSpan.TicksPerMinute;

    // Far enough each way to find both the summer and the winter name of a zone.
    private static readonly Duration OverHalfAYear = Duration.FromDays(200);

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
        var around = Instant.FromDateTimeUtc(new DateTime(local, DateTimeKind.Utc));
        var intervals = zone?.GetZoneIntervals(around - OverHalfAYear, around + OverHalfAYear);
        var named = intervals?.FirstOrDefault(interval => interval.Name == name);
        return named?.WallOffset.ToTimeSpan() ?? Zones.OffsetOf(abbreviation);
    }

    /// <summary>
    /// A skipped time is read on the old clock. A repeated one is its first occurrence until the
    /// log steps back.
    /// </summary>
    public long ToUtc(long local, DateTimeZone zone, bool newestFirst)
    {
        var mapping = zone.MapLocal(LocalDateTime.FromDateTime(new DateTime(local)));
        var utc = local - mapping.EarlyInterval.WallOffset.Ticks;
        if (mapping.Count == 0)
        {
            Skipped++;
        }
        else if (mapping.Count == 2)
        {
            Repeated++;
            var second = local - mapping.LateInterval.WallOffset.Ticks;
            if (IsSecondOccurrence(utc, second, newestFirst))
            {
                utc = second;
            }
        }

        Last = utc;
        return utc;
    }

    private bool IsSecondOccurrence(long first, long second, bool newestFirst)
    {
        // Read backwards, the second occurrence comes first, and lasts until time would go
        // forwards.
        if (newestFirst)
        {
            return Last == 0 || second <= Last + Jitter;
        }

        var wouldStepBack = first < Last - Jitter;
        return wouldStepBack && Last < second + TimeSpan.TicksPerHour;
    }
}
