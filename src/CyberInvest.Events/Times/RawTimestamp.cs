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
    public bool IsInstant;
    public bool HasYear;
    public bool HasClock;

    /// <summary>
    /// Whether <see cref="Month"/> and <see cref="Day"/>, taken in the order written, may be the
    /// other way round.
    /// </summary>
    public bool OrderIsOpen;

    public static RawTimestamp Instant(long ticks) =>
        new()
        {
            Ticks = ticks,
            IsInstant = true,
            HasYear = true,
            HasClock = true,
        };
}
