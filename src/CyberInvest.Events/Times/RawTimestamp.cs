namespace CyberInvest.Events;

/// <summary>
/// A time as written, which may still lack its year, its zone, or the order of its day and month.
/// </summary>
internal struct RawTimestamp
{
    /// <summary>Ticks since midnight; for an instant, UTC ticks.</summary>
    public long Ticks;

    /// <summary>A zone abbreviation such as CET, a letter a byte.</summary>
    public long Abbreviation;

    /// <summary>
    /// Without <see cref="HasYear"/>, the New Years passed since the log's first record.
    /// </summary>
    public int Year;

    public short? OffsetMinutes;

    /// <summary>
    /// The record's own named zone, as numbered by <see cref="Zones"/>; 0 for none.
    /// </summary>
    public short Zone;

    public byte Month;
    public byte Day;

    /// <summary>
    /// Whether <see cref="Ticks"/> is the whole time, with nothing left to resolve.
    /// </summary>
    public bool IsInstant;

    public bool HasYear;

    /// <summary>Whether a time of day was written.</summary>
    public bool HasClock;

    /// <summary>
    /// Whether <see cref="Month"/> and <see cref="Day"/>, taken in the order written, may be the
    /// other way round.
    /// </summary>
    public bool OrderIsOpen;

    /// <summary>Whether it is spelt in a way that version 1 of the rules could not read.</summary>
    public bool HasNewSpelling;

    /// <summary>Whether it names its zone in words that only the user can interpret.</summary>
    public bool NeedsZone;

    /// <summary>Whether the order of day and month is open, and makes a difference.</summary>
    public readonly bool NeedsDateOrder => OrderIsOpen && Month != Day;

    /// <summary>
    /// The calendar's first and last years are left out, so that any offset fits.
    /// </summary>
    public static bool IsValidDate(int year, int month, int day) =>
        year is >= 2 and <= 9998
        && month is >= 1 and <= 12
        && day >= 1
        && day <= DateTime.DaysInMonth(year, month);

    public static RawTimestamp Instant(long ticks) =>
        new()
        {
            Ticks = ticks,
            IsInstant = true,
            HasYear = true,
            HasClock = true,
        };
}
