namespace CyberInvest.Events;

/// <summary>
/// Reads a time in any of the spellings that logs and exports use, whatever the machine's zone and
/// locale.
/// </summary>
internal static class TimeParser
{
    private static readonly string[] Months =
    [
        "january",
        "february",
        "march",
        "april",
        "may",
        "june",
        "july",
        "august",
        "september",
        "october",
        "november",
        "december",
    ];

    private static readonly string[] Weekdays =
    [
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];

    /// <summary>Reads text that is a time and nothing else.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, out RawTimestamp stamp) =>
        IsoTimeParser.TryParse(text, out stamp)
        || (text.Length is >= 6 and <= 80 && Read(text, whole: true, out stamp) == text.Length)
        || EpochParser.TryParse(text, out stamp);

    /// <summary>
    /// Reads the date and time of day that start a line. Gives their length, or 0.
    /// </summary>
    public static int ReadStart(ReadOnlySpan<byte> line, out RawTimestamp stamp) =>
        Read(line[..Math.Min(line.Length, 80)], whole: false, out stamp) is var length
        && stamp.HasClock
            ? length
            : 0;

    private static int Read(ReadOnlySpan<byte> text, bool whole, out RawTimestamp stamp)
    {
        stamp = default;
        var cursor = new TimeCursor(text);
        if (cursor.Name(Weekdays) > 0)
        {
            cursor.Skip(" ,.");
        }

        var compact = cursor.Digits is 8 or 14;
        if (
            !ReadDate(ref cursor, ref stamp, out var month, out var day)
            || month < 1
            || day is < 1 or > 31
            || month > (stamp.OrderIsOpen && day <= 12 ? 31 : 12)
        )
        {
            return 0;
        }

        stamp.Month = (byte)month;
        stamp.Day = (byte)day;
        var end = cursor.At;
        stamp.HasClock = TimeOfDayParser.Read(ref cursor, ref stamp, compact);
        cursor.At = stamp.HasClock ? cursor.At : end;
        if (stamp.HasClock || cursor.Next == 'Z')
        {
            TimeOfDayParser.ReadZone(ref cursor, ref stamp, whole);
        }

        // As in "Tue Mar  5 10:15:32 UTC 2024". The host 2001:db8::1 is not a year.
        if (
            stamp is { HasClock: true, HasYear: false }
            && cursor.Next == ' '
            && (cursor.Peek(5), cursor.Peek(6)) is (' ' or '\0', _) or (':', ' ' or '%' or '\0')
        )
        {
            end = cursor.At++;
            cursor.At =
                cursor.Digits == 4 && cursor.Next == '2' && ReadYear(ref cursor, ref stamp)
                    ? cursor.At
                    : end;
        }

        return (stamp.HasYear ? stamp.Year >= (compact ? 1900 : 1) : stamp.HasClock)
            ? cursor.At
            : 0;
    }

    private static bool ReadDate(
        ref TimeCursor cursor,
        ref RawTimestamp stamp,
        out int month,
        out int day
    )
    {
        var digits = cursor.Digits;
        month = 0;
        day = 0;
        if (digits is 8 or 14)
        {
            stamp.Year = cursor.Number(4);
            stamp.HasYear = true;
            month = cursor.Number(2);
            day = cursor.Number(2);
            return true;
        }

        if (digits == 0)
        {
            month = cursor.Name(Months);
            cursor.Skip(" -/.");
            day = ReadDay(ref cursor);
            ReadYearAfterName(ref cursor, ref stamp);
            return true;
        }

        if (digits == 4)
        {
            ReadYear(ref cursor, ref stamp);
            var between = cursor.Next;
            if (between is not ('-' or '/' or '.' or ' ') || !cursor.Take(between))
            {
                return false;
            }

            // 2024-03-1 is a line cut short, not the first of March.
            var padded = cursor.Next == '0';
            month =
                cursor.Digits is 1 or 2 && between != ' '
                    ? cursor.Number(cursor.Digits)
                    : cursor.Name(Months);
            day = cursor.Take(between) && (!padded || cursor.Digits == 2) ? ReadDay(ref cursor) : 0;
            return true;
        }

        day = ReadDay(ref cursor);
        var mark = cursor.Next;
        cursor.Skip(" -/.");
        if ((month = cursor.Name(Months)) > 0)
        {
            ReadYearAfterName(ref cursor, ref stamp);
            return true;
        }

        month = day;
        day = ReadDay(ref cursor);
        stamp.OrderIsOpen = true;
        if (mark == '/' && cursor.Next == '-')
        {
            // Snort's 03/05-10:15:32, which is always month first.
            stamp.OrderIsOpen = false;
            return true;
        }

        return mark is '/' or '-' or '.' && cursor.Take(mark) && ReadYear(ref cursor, ref stamp);
    }

    private static int ReadDay(ref TimeCursor cursor)
    {
        var day = cursor.Digits is 1 or 2 ? cursor.Number(cursor.Digits) : 0;
        _ =
            cursor.Word.Length == 2
            && (
                cursor.Take("st"u8)
                || cursor.Take("nd"u8)
                || cursor.Take("rd"u8)
                || cursor.Take("th"u8)
            );
        return day;
    }

    private static void ReadYearAfterName(ref TimeCursor cursor, ref RawTimestamp stamp)
    {
        var start = cursor.At;
        cursor.Skip(" -/.,");

        // Two digits before a colon are the hour; after ", " they are a year cut short.
        var isYear = cursor.Digits == 4 || (cursor.Peek(2) != ':' && cursor.Peek(-2) != ',');
        cursor.At = isYear && ReadYear(ref cursor, ref stamp) ? cursor.At : start;
    }

    private static bool ReadYear(ref TimeCursor cursor, ref RawTimestamp stamp)
    {
        var digits = cursor.Digits;
        if (digits is 2 or 4)
        {
            var year = cursor.Number(digits);
            stamp.Year = digits == 4 ? year : year + (year < 70 ? 2000 : 1900);
            stamp.HasYear = true;
        }

        return stamp.HasYear;
    }
}
