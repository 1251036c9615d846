namespace CyberInvest.Events;

/// <summary>
/// Follows times that have no year across New Year, and notices whether a log runs forwards or
/// newest first.
/// </summary>
internal sealed class YearTracker(ReaderMemory memory)
{
    public const long YearTicks = 366 * TimeSpan.TicksPerDay;

    // How far a log may step against its direction over New Year, as when rotated files are joined
    // in the wrong order.
    private const long StepBack = 45 * TimeSpan.TicksPerDay;

    public int YearsPassed { get; private set; } = memory.YearsPassed;

    public long? Last { get; private set; } = memory.LastYearless;

    public int Direction { get; private set; } = memory.Direction;

    /// <summary>
    /// The earliest and latest times seen, in ticks from the start of the first record's year, with
    /// every year a leap year.
    /// </summary>
    public (long Earliest, long Latest)? Span { get; private set; }

    public RawTimestamp LatestStamp { get; private set; }

    /// <summary>The value of <see cref="YearsPassed"/> at which a 29 February was seen.</summary>
    public int? LeapYear { get; private set; }

    public void Step(int sign) => Direction = Math.Clamp(Direction + sign, -100, 100);

    /// <summary>Gives the stamp the number of New Years passed.</summary>
    public void Follow(ref RawTimestamp stamp)
    {
        if (stamp.Month <= 12 && stamp.Day <= DateTime.DaysInMonth(2000, stamp.Month))
        {
            var ticks =
                ((new DateTime(2000, stamp.Month, stamp.Day).DayOfYear - 1) * TimeSpan.TicksPerDay)
                + stamp.Ticks;
            var step = ticks - (Last ?? ticks);
            var onward = Direction < 0 ? -1 : 1;
            var turn =
                onward * step < -YearTicks / 2 ? onward
                : onward * step > YearTicks - StepBack ? -onward
                : 0;
            Step(Math.Sign(step + (turn * YearTicks)));
            YearsPassed = YearsPassed + turn;
            Last = ticks;

            var place = (YearsPassed * YearTicks) + ticks;
            LatestStamp = place < Span?.Latest ? LatestStamp : stamp with { Year = YearsPassed };
            Span = (
                Math.Min(Span?.Earliest ?? place, place),
                Math.Max(Span?.Latest ?? place, place)
            );
            LeapYear = stamp is { Month: 2, Day: 29 } ? YearsPassed : LeapYear;
        }

        stamp.Year = YearsPassed;
    }
}
