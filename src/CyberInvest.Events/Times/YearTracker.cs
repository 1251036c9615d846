namespace CyberInvest.Events;

/// <summary>
/// Follows times that have no year across New Year, and notices whether a log runs forwards or
/// newest first.
/// </summary>
internal sealed class YearTracker(ReaderMemory memory)
{
    /// <summary>
    /// Every year is taken for a leap year here, so that 29 February has a place.
    /// </summary>
    public const long YearTicks = 366 * TimeSpan.TicksPerDay;

    private const int AnyLeapYear = 2000;

    // How far a log may step against its direction over New Year, as when rotated files are joined
    // in the wrong order.
    private const long MaxStepBack = 45 * TimeSpan.TicksPerDay;

    // A log that turns round is followed after at most this many steps.
    private const int MaxDirectionVotes = 100;

    public int YearsPassed { get; private set; } = memory.YearsPassed;

    /// <summary>The last time, in ticks from the start of its year.</summary>
    public long? Last { get; private set; } = memory.LastYearless;

    /// <summary>Recent steps forwards, less those backwards.</summary>
    public int Direction { get; private set; } = memory.Direction;

    public bool IsNewestFirst => Direction < 0;

    /// <summary>The times seen, in ticks from the start of the first record's year.</summary>
    public TickRange? Range { get; private set; }

    public RawTimestamp LatestStamp { get; private set; }

    /// <summary>The value of <see cref="YearsPassed"/> at which a 29 February was seen.</summary>
    public int? YearsToLeapDay { get; private set; }

    public void ObserveStep(long ticks) =>
        Direction = Math.Clamp(Direction + Math.Sign(ticks), -MaxDirectionVotes, MaxDirectionVotes);

    /// <summary>Gives the stamp the number of New Years passed.</summary>
    public void Follow(ref RawTimestamp stamp)
    {
        if (!RawTimestamp.IsValidDate(AnyLeapYear, stamp.Month, stamp.Day))
        {
            stamp.Year = YearsPassed;
            return;
        }

        var daysBefore = new DateTime(AnyLeapYear, stamp.Month, stamp.Day).DayOfYear - 1;
        var ticks = (daysBefore * TimeSpan.TicksPerDay) + stamp.Ticks;
        var step = ticks - (Last ?? ticks);
        var newYears = NewYearsCrossed(step);
        ObserveStep(step + (newYears * YearTicks));
        YearsPassed += newYears;
        Last = ticks;
        stamp.Year = YearsPassed;

        var position = (YearsPassed * YearTicks) + ticks;
        var range = Range ?? new TickRange(position, position);
        Range = range.Including(position);
        if (position >= range.End)
        {
            LatestStamp = stamp;
        }

        if (stamp.Month == 2 && stamp.Day == 29)
        {
            YearsToLeapDay = YearsPassed;
        }
    }

    // Gives 1 for a step into the next year, -1 for one into the year before, and otherwise 0.
    private int NewYearsCrossed(long step)
    {
        var direction = IsNewestFirst ? -1 : 1;
        var progress = direction * step;
        if (progress < -YearTicks / 2)
        {
            return direction;
        }

        if (progress > YearTicks - MaxStepBack)
        {
            return -direction;
        }

        return 0;
    }
}
