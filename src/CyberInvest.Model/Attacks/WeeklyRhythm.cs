using System.Collections.Immutable;
using NodaTime;
using NodaTime.TimeZones;

namespace CyberInvest.Model;

/// <summary>
/// s(t), how busy each hour of the local week is. It acts as a clock, which runs fast in busy hours
/// and slowly in quiet ones, and on which the threat has no rhythm.
/// </summary>
/// <remarks>
/// Calendar times are UTC ticks. Zones come from the database built into NodaTime, as they do when
/// logs are read, so results do not depend on the machine.
/// </remarks>
internal sealed class WeeklyRhythm : IEquatable<WeeklyRhythm>
{
    public const int HoursInDay = 24;
    public const int HoursInWeek = 7 * HoursInDay;

    /// <summary>How far the average of stated factors may be from 1, to allow rounding.</summary>
    public const double AverageTolerance = 0.02;

    private const long TicksPerWeek = HoursInWeek * TimeSpan.TicksPerHour;

    // A week short of either end of the calendar, so that no offset leaves it.
    private static readonly long LastTick = DateTime.MaxValue.Ticks - TicksPerWeek;

    private readonly DateTimeZone _zone;

    // The clock's ticks from Monday 00:00 to the start of each hour, and to the week's end.
    private readonly double[] _clockAtHour = new double[HoursInWeek + 1];

    /// <param name="zone">A name that <see cref="IsZone"/> accepts.</param>
    /// <param name="factors">
    /// One above 0 for each local hour, from Monday 00:00, on any scale.
    /// </param>
    public WeeklyRhythm(string zone, IEnumerable<double> factors)
    {
        ImmutableArray<double> given = [.. factors];
        ArgumentOutOfRangeException.ThrowIfNotEqual(given.Length, HoursInWeek, nameof(factors));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(given.Min(), nameof(factors));
        _zone = FindZone(zone) ?? throw new ArgumentException("Unknown zone.", nameof(zone));

        // Factors that are near enough stay as given, so that a file reads back exactly.
        var isScaled = Math.Abs(given.Average() - 1) <= AverageTolerance;
        StatedFactors = isScaled ? given : Normalised(given);
        Factors = Normalised(StatedFactors);
        PeakFactor = Factors.Max();
        for (var hour = 0; hour < HoursInWeek; hour++)
        {
            _clockAtHour[hour + 1] = _clockAtHour[hour] + (Factors[hour] * TimeSpan.TicksPerHour);
        }
    }

    /// <summary>The zone's name in the database.</summary>
    public string Zone => _zone.Id;

    /// <summary>One for each local hour from Monday 00:00. They average 1.</summary>
    public ImmutableArray<double> Factors { get; }

    /// <summary>The factors as a file holds them, perhaps rounded.</summary>
    public ImmutableArray<double> StatedFactors { get; }

    public double PeakFactor { get; }

    /// <summary>Whether it is a name such as Europe/Berlin or UTC, or an offset.</summary>
    public static bool IsZone(string name) => FindZone(name) is not null;

    /// <summary>The index into <see cref="Factors"/> at a time.</summary>
    public int HourOfWeek(long time) => HourOf(time + OffsetAt(time).Ticks);

    public double FactorAt(long time) => Factors[HourOfWeek(time)];

    /// <summary>The next time at which the factor may change.</summary>
    public long NextChange(long time)
    {
        var offset = OffsetAt(time);
        var intoHour = IntoWeek(time + offset.Ticks) % TimeSpan.TicksPerHour;
        return Math.Min(time - intoHour + TimeSpan.TicksPerHour, offset.Until);
    }

    /// <summary>∫s dt, the years that pass on this clock between two calendar times.</summary>
    public double ClockYears(long from, long to)
    {
        if (to < from)
        {
            return -ClockYears(to, from);
        }

        var clockTicks = 0.0;
        while (from < to)
        {
            var offset = OffsetAt(from);
            var stop = Math.Min(to, offset.Until);
            clockTicks += ClockTicks(from + offset.Ticks, stop - from);
            from = stop;
        }

        return clockTicks / Years.Ticks;
    }

    /// <summary>
    /// The calendar time at which some years have passed on this clock, to the nearest tick, or
    /// <see cref="Utc.Never"/> if that is beyond the calendar.
    /// </summary>
    public long After(long from, double clockYears)
    {
        var left = clockYears * Years.Ticks;
        if (!(left < LastTick - from))
        {
            return Utc.Never;
        }

        while (true)
        {
            var offset = OffsetAt(from);
            var length = CalendarTicks(from + offset.Ticks, left);
            if (length <= offset.Until - from)
            {
                return from + length;
            }

            left = Math.Max(left - ClockTicks(from + offset.Ticks, offset.Until - from), 0);
            from = offset.Until;
        }
    }

    public bool Equals(WeeklyRhythm? other) =>
        other is not null && Zone == other.Zone && Factors.SequenceEqual(other.Factors);

    public override bool Equals(object? obj) => Equals(obj as WeeklyRhythm);

    public override int GetHashCode() => HashCode.Combine(Zone, PeakFactor);

    private static ImmutableArray<double> Normalised(ImmutableArray<double> factors)
    {
        var average = factors.Average();
        return [.. factors.Select(factor => factor / average)];
    }

    private static DateTimeZone? FindZone(string name)
    {
        name = name.Trim();
        if (name.ToUpperInvariant() is "UTC" or "Z")
        {
            return DateTimeZone.Utc;
        }

        var zones = DateTimeZoneProviders.Tzdb;
        if (name.StartsWith('+') || name.StartsWith('-'))
        {
            return zones.GetZoneOrNull("UTC" + name);
        }

        var id = zones.Ids.FirstOrDefault(id =>
            id.Equals(name, StringComparison.OrdinalIgnoreCase)
        );
        id ??= TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.GetValueOrDefault(name, name);
        return zones.GetZoneOrNull(id);
    }

    // Tick 0 is a Monday at 00:00.
    private static long IntoWeek(long localTime) => (localTime + TicksPerWeek) % TicksPerWeek;

    private static int HourOf(long localTime) => (int)(IntoWeek(localTime) / TimeSpan.TicksPerHour);

    private ZoneOffset OffsetAt(long time)
    {
        var sinceEpoch = Math.Min(time, LastTick) - DateTime.UnixEpoch.Ticks;
        var interval = _zone.GetZoneInterval(Instant.FromUnixTimeTicks(sinceEpoch));
        var until = Utc.Never;
        if (interval.HasEnd && time < LastTick)
        {
            until = interval.End.ToUnixTimeTicks() + DateTime.UnixEpoch.Ticks;
        }

        return new ZoneOffset(interval.WallOffset.Ticks, until);
    }

    /// <summary>The clock's ticks in a stretch of local time with one offset.</summary>
    private double ClockTicks(long localStart, long length)
    {
        var start = IntoWeek(localStart);
        if ((start % TimeSpan.TicksPerHour) + length <= TimeSpan.TicksPerHour)
        {
            // Most gaps between attacks end here, and lose no digits to a subtraction.
            return Factors[HourOf(start)] * length;
        }

        var end = start + length;
        var wholeWeeks = end / TicksPerWeek * _clockAtHour[HoursInWeek];
        return wholeWeeks + ClockAt(end % TicksPerWeek) - ClockAt(start);
    }

    /// <summary>The inverse of <see cref="ClockTicks"/>.</summary>
    private long CalendarTicks(long localStart, double clockTicks)
    {
        var start = IntoWeek(localStart);
        var target = ClockAt(start) + clockTicks;
        var weeks = Math.Floor(target / _clockAtHour[HoursInWeek]);
        var intoWeek = target - (weeks * _clockAtHour[HoursInWeek]);

        var found = Array.BinarySearch(_clockAtHour, intoWeek);
        var hour = Math.Clamp(found >= 0 ? found : ~found - 1, 0, HoursInWeek - 1);
        var intoHour = (long)Math.Round((intoWeek - _clockAtHour[hour]) / Factors[hour]);
        var end = ((long)weeks * TicksPerWeek) + (hour * TimeSpan.TicksPerHour) + intoHour;
        return Math.Max(end - start, 0);
    }

    private double ClockAt(long intoWeek)
    {
        var hour = HourOf(intoWeek);
        return _clockAtHour[hour] + (Factors[hour] * (intoWeek % TimeSpan.TicksPerHour));
    }

    /// <param name="Ticks">Local time less UTC.</param>
    /// <param name="Until">When the zone's offset next changes.</param>
    private readonly record struct ZoneOffset(long Ticks, long Until);
}
