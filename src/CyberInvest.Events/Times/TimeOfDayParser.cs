namespace CyberInvest.Events;

/// <summary>Reads the time of day that follows a date.</summary>
internal static class TimeOfDayParser
{
    private const int LeapSecond = 60;

    /// <summary>
    /// Reads ticks since midnight. On failure the caller must move the cursor back.
    /// </summary>
    /// <param name="cursor">Just after the date.</param>
    /// <param name="isCompact">
    /// Whether the date had no separators, so the time need have none.
    /// </param>
    /// <param name="ticks">The result, or 0.</param>
    public static bool TryRead(ref TimeCursor cursor, bool isCompact, out long ticks)
    {
        ticks = 0;
        cursor.Skip(" ,@-:_");
        if (!cursor.Take("T"u8))
        {
            cursor.Take("at "u8);
        }

        Clock clock;
        if (isCompact && cursor.Digits == 6)
        {
            clock = ReadCompact(ref cursor);
        }
        else if (!TryReadSeparated(ref cursor, out clock))
        {
            return false;
        }

        var fraction = 0;
        if (cursor.TakeBeforeDigit('.') || cursor.TakeBeforeDigit(','))
        {
            fraction = cursor.Fraction();
        }

        var hour = ApplyAmOrPm(ref cursor, clock.Hour);
        var isEndOfDay = hour == 24 && clock.Minute == 0 && clock.Second == 0 && fraction == 0;
        var isInDay = hour < 24 && clock.Minute < 60 && clock.Second <= LeapSecond;
        if (!isInDay && !isEndOfDay)
        {
            return false;
        }

        ticks =
            (hour * TimeSpan.TicksPerHour)
            + (clock.Minute * TimeSpan.TicksPerMinute)
            + (clock.Second * TimeSpan.TicksPerSecond)
            + fraction;
        return true;
    }

    // 101532.
    private static Clock ReadCompact(ref TimeCursor cursor)
    {
        var hour = cursor.Number(2);
        var minute = cursor.Number(2);
        var second = cursor.Number(2);
        return new Clock(hour, minute, second);
    }

    // 10:15, 10:15:32 or 10.15.32.
    private static bool TryReadSeparated(ref TimeCursor cursor, out Clock clock)
    {
        clock = default;
        if (cursor.Digits is not (1 or 2))
        {
            return false;
        }

        var hour = cursor.Number(cursor.Digits);
        var separator = cursor.Next;
        if (separator is not (':' or '.'))
        {
            return false;
        }

        cursor.At++;
        if (cursor.Digits != 2)
        {
            return false;
        }

        var minute = cursor.Number(2);
        if (!cursor.TakeBeforeDigit(separator))
        {
            // 10.15 could be any decimal number.
            clock = new Clock(hour, minute, Second: 0);
            return separator == ':';
        }

        if (cursor.Digits != 2)
        {
            return false;
        }

        var second = cursor.Number(2);
        clock = new Clock(hour, minute, second);
        return true;
    }

    // Takes "AM", "p.m." or their like if one comes next, and gives the hour out of 24.
    private static int ApplyAmOrPm(ref TimeCursor cursor, int hour)
    {
        var start = cursor.At;
        cursor.Skip(" ");
        var letter = char.ToLowerInvariant(cursor.Next);
        if (letter is 'a' or 'p' && hour <= 12)
        {
            cursor.At++;
            var hasEnding = cursor.Take(".m."u8) || cursor.Take("m"u8);

            // A host may be called "am-1" or "pmx".
            var isPartOfName =
                cursor.Next is '-' or '.' or '_' || char.IsAsciiLetterOrDigit(cursor.Next);
            if (hasEnding && !isPartOfName)
            {
                return letter == 'p' ? (hour % 12) + 12 : hour % 12;
            }
        }

        cursor.At = start;
        return hour;
    }

    private readonly record struct Clock(int Hour, int Minute, int Second);
}
