using System.Globalization;
using NodaTime;

namespace CyberInvest.Events;

/// <summary>
/// Turns the stamps of one file or partition into UTC, from the options and from what its other
/// records show.
/// </summary>
internal sealed class TimeResolver(ReadOptions options, ReaderMemory memory)
{
    private const string OrderFlag = "Give --date-order dmy or --date-order mdy";

    // A time that is ahead by less than any zone's offset is a wrong --zone, to be rejected, rather
    // than last year's record.
    private const long ZoneAhead = 15 * TimeSpan.TicksPerHour;

    private readonly DateTimeZone? _zone = Zones.Parse(options.Zone);
    private readonly LocalTimes _local = new(memory.LastLocal);
    private DateOrder? _order = options.DateOrder ?? memory.DateOrder;
    private string? _orderShownBy;
    private string? _conflict;
    private string? _ambiguous;
    private long _lastPlace;

    public DateTimeOffset Now { get; set; }

    public YearTracker Years { get; } = new(memory);

    /// <summary>The year of the first time that has none.</summary>
    public int? FirstYear { get; set; } =
        options.Year is null or (>= 1900 and <= 9000)
            ? options.Year
            : throw new InvalidDataException(
                $"--year must be a year with four digits, such as 2024, not {options.Year}."
            );

    public string? ZoneUsed { get; private set; }

    /// <summary>Why the order of day and month is unsettled after all the records so far.</summary>
    public string? OrderDoubt =>
        _conflict
        ?? (
            _order is null && _ambiguous is not null
                ? $"{_ambiguous} could be day first or month first, and no date in the file settles it. {OrderFlag}."
                : null
        );

    public ReaderMemory Remember(ReaderMemory others) =>
        others with
        {
            DateOrder = _order,
            YearsPassed = Years.YearsPassed,
            LastYearless = Years.Last,
            Direction = Years.Direction,
            LastLocal = _local.Last,
        };

    /// <summary>Learns from a record's time, whether or not it is an attack.</summary>
    public RawTimestamp Observe(ParsedRecord record)
    {
        var stamp = record.Timestamp;
        if (stamp.IsInstant || stamp.Month == 0)
        {
            return stamp;
        }

        if (stamp.OrderIsOpen && stamp.Month != stamp.Day && options.DateOrder is null)
        {
            ObserveOrder(
                record,
                stamp.Month > 12 ? DateOrder.Dmy
                    : stamp.Day > 12 ? DateOrder.Mdy
                    : null
            );
        }

        if (!stamp.HasYear)
        {
            Years.Follow(ref stamp);
        }
        else if (_zone is not null)
        {
            // Only steps within one day count: they show the direction whatever the order of day
            // and month.
            var place =
                (((((stamp.Year * 32L) + stamp.Month) * 32) + stamp.Day) * 2 * TimeSpan.TicksPerDay)
                + stamp.Ticks;
            Years.Step(
                Math.Abs(place - _lastPlace) < TimeSpan.TicksPerDay
                    ? Math.Sign(place - _lastPlace)
                    : 0
            );
            _lastPlace = place;
        }

        return stamp;
    }

    /// <summary>Whether later records could change what the stamp means.</summary>
    public bool DependsOnOthers(in RawTimestamp stamp) =>
        !stamp.IsInstant && (!stamp.HasYear || stamp.OrderIsOpen || _zone is not null);

    /// <summary>Gives the stamp's UTC ticks, or the reason to reject it.</summary>
    public string? Resolve(in RawTimestamp stamp, out long ticks)
    {
        ticks = stamp.Ticks;
        if (!stamp.IsInstant && ToUtc(stamp, out ticks) is { } reason)
        {
            return reason;
        }

        if (ticks == DateTime.UnixEpoch.Ticks && stamp.HasClock)
        {
            return "1970-01-01 00:00:00 is what senders write for a time that is unset";
        }

        return ticks <= Now.UtcTicks + Limits.ClockSkew.Ticks
            ? null
            : string.Create(
                CultureInfo.InvariantCulture,
                $"{new DateTime(ticks):yyyy-MM-dd HH:mm} UTC is in the future; check the sender's clock, --zone and --year"
            );
    }

    /// <summary>
    /// The latest <see cref="FirstYear"/> that puts no time in the future, and any 29 February in a
    /// leap year.
    /// </summary>
    public int LatestFirstYear()
    {
        var first = LatestYear(Years.LatestStamp) - Years.LatestStamp.Year;
        while (first + Years.LeapYear is > 4 and < 9999 and var year && !DateTime.IsLeapYear(year))
        {
            first--;
        }

        return first;
    }

    public IEnumerable<string> Notes()
    {
        if (Years.Span is not null)
        {
            yield return options.Year is null
                ? $"times have no year: took {FirstYear} for the first, the latest that is not in the future (--year sets it)"
                : $"times have no year: the first is in {FirstYear}";
        }

        if (_orderShownBy is not null)
        {
            yield return $"dates are {(_order == DateOrder.Dmy ? "day" : "month")} first, as shown by {_orderShownBy}";
        }

        if (_local.Skipped > 0)
        {
            yield return $"times in the hour skipped when clocks went forward: {_local.Skipped:N0}, read on the old clock; check --zone";
        }

        if (_local.Repeated > 0)
        {
            yield return $"times in the hour repeated when clocks went back: {_local.Repeated:N0}, placed by their order in the file";
        }
    }

    private void ObserveOrder(ParsedRecord record, DateOrder? shown)
    {
        if (shown is null)
        {
            _ambiguous ??= Quote();
        }
        else if (_order is null)
        {
            (_order, _orderShownBy) = (shown, Quote());
        }
        else if (_order != shown)
        {
            _conflict ??=
                $"{Quote()} has day and month the other way round from {_orderShownBy}. {OrderFlag} to reject the odd ones.";
        }

        string Quote() => $"line {record.Line}: '{record.Fields.Decode(record.Time)}'";
    }

    private int LatestYear(in RawTimestamp stamp)
    {
        var limit = new DateTime(Math.Min(Now.UtcTicks + ZoneAhead, DateTime.MaxValue.Ticks));
        return limit.Year
            - (
                ((int)stamp.Month, (int)stamp.Day, stamp.Ticks).CompareTo(
                    (limit.Month, limit.Day, limit.TimeOfDay.Ticks)
                ) > 0
                    ? 1
                    : 0
            );
    }

    private string? ToUtc(in RawTimestamp stamp, out long ticks)
    {
        ticks = 0;
        if (stamp.OrderIsOpen && _order is null && stamp.Month != stamp.Day)
        {
            return $"the date {stamp.Month}/{stamp.Day}/{stamp.Year} could be day first or month first. {OrderFlag}";
        }

        var (month, day) =
            stamp.OrderIsOpen && _order == DateOrder.Dmy
                ? (stamp.Day, stamp.Month)
                : (stamp.Month, stamp.Day);
        var year = stamp.HasYear ? stamp.Year : (FirstYear + stamp.Year) ?? LatestYear(stamp);
        if (year is < 2 or > 9998 || month > 12 || day > DateTime.DaysInMonth(year, month))
        {
            return $"there is no day {day} of month {month} in {year}"
                + (
                    stamp.OrderIsOpen ? "; check --date-order"
                    : stamp.HasYear ? ""
                    : "; check --year"
                );
        }

        ticks = new DateTime(year, month, day).Ticks + stamp.Ticks;
        var zone = stamp.Zone > 0 ? Zones.Numbered(stamp.Zone) : _zone;
        if (stamp.OffsetMinutes is { } minutes)
        {
            ticks -= minutes * TimeSpan.TicksPerMinute;
        }
        else if (stamp.Abbreviation != 0)
        {
            var offset = LocalTimes.OffsetOf(stamp.Abbreviation, zone, ticks);
            ticks -= offset?.Ticks ?? 0;
            return offset is null
                ? $"'{Zones.Unpack(stamp.Abbreviation)}' does not name one zone; give --zone, such as America/Chicago"
                : null;
        }
        else
        {
            ZoneUsed ??= stamp.Zone > 0 ? null : zone?.Id ?? "UTC";
            ticks = zone is null ? ticks : _local.ToUtc(ticks, zone, Years.Direction < 0);
        }

        return null;
    }
}
