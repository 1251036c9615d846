namespace CyberInvest.Events;

/// <summary>Reads what follows a date: the time of day and the zone.</summary>
internal static class TimeOfDayParser
{
    public static bool Read(ref TimeCursor cursor, ref RawTimestamp stamp, bool compact)
    {
        cursor.Skip(" ,@-:_");
        _ = cursor.Take("T"u8) || cursor.Take("at "u8);
        int hour,
            minute,
            second = 0;
        if (compact && cursor.Digits == 6)
        {
            hour = cursor.Number(2);
            minute = cursor.Number(2);
            second = cursor.Number(2);
        }
        else
        {
            hour = cursor.Digits is 1 or 2 ? cursor.Number(cursor.Digits) : 99;
            var mark = cursor.Next;
            minute =
                mark is ':' or '.' && cursor.Take(mark) && cursor.Digits == 2
                    ? cursor.Number(2)
                    : 99;
            if (minute < 60 && char.IsAsciiDigit(cursor.Peek(1)) && cursor.Take(mark))
            {
                second = cursor.Digits == 2 ? cursor.Number(2) : 99;
            }
            else if (mark == '.')
            {
                return false;
            }
        }

        var fraction =
            char.IsAsciiDigit(cursor.Peek(1)) && (cursor.Take('.') || cursor.Take(','))
                ? cursor.Fraction()
                : 0;
        var end = cursor.At;
        cursor.Skip(" ");
        var half = char.ToLowerInvariant(cursor.Next);
        if (
            half is 'a' or 'p'
            && hour <= 12
            && cursor.Take(cursor.Next)
            && (cursor.Take(".m."u8) || cursor.Take("m"u8))
            && cursor.Next is not ('-' or '.' or '_')
            && !char.IsAsciiLetterOrDigit(cursor.Next)
        )
        {
            hour = (hour % 12) + (half == 'p' ? 12 : 0);
            end = cursor.At;
        }

        // Second 60 is a leap second, and 24:00:00 the end of the day.
        cursor.At = end;
        var valid =
            minute < 60
            && second <= 60
            && (hour < 24 || (hour, minute, second, fraction) == (24, 0, 0, 0));
        stamp.Ticks = valid
            ? (((((hour * 60L) + minute) * 60) + second) * TimeSpan.TicksPerSecond) + fraction
            : 0;
        return valid;
    }

    /// <summary>
    /// In a whole time any capitals are a zone; at the start of a line they may be a host, so only
    /// known ones are.
    /// </summary>
    public static void ReadZone(ref TimeCursor cursor, ref RawTimestamp stamp, bool whole)
    {
        var end = cursor.At;
        cursor.Skip(" ");
        var bracketed = cursor.Take('(');
        var word = cursor.Word;
        var name = word.Length <= 5 ? Zones.Pack(word) : 0;
        var isUtc = Zones.IsUtc(name);
        if (
            name != 0
            && (isUtc || (word.Length >= 3 && !word.ContainsAnyExceptInRange((byte)'A', (byte)'Z')))
            && (
                whole
                || (
                    (isUtc || Zones.OffsetOf(name) is not null)
                    && cursor.Peek(word.Length) is ' ' or ':' or ',' or ';' or ']' or '\t' or '\0'
                )
            )
        )
        {
            cursor.At += word.Length;
            stamp.Abbreviation = isUtc ? 0 : name;
            stamp.OffsetMinutes = isUtc ? 0 : null;
            end = cursor.At;
        }

        if (ReadOffset(ref cursor) is { } offset)
        {
            stamp.Abbreviation = 0;
            stamp.OffsetMinutes = offset;
            end = cursor.At;
        }

        cursor.At = bracketed && cursor.At == end && cursor.Take(')') ? cursor.At : end;

        // An offset says it all; some writers add the zone's name: "+0100 CET",
        // "+01:00[Europe/Berlin]", "GMT+0100 (Central...)".
        if (
            whole
            && stamp.OffsetMinutes is not null
            && (
                cursor.Next == '['
                || (cursor.Next == ' ' && cursor.Peek(1) is '(' or (>= 'A' and <= 'Z'))
            )
        )
        {
            var close =
                cursor.Take('[') ? ']'
                : cursor.Take(" ("u8) ? ')'
                : '\0';
            cursor.At += close == '\0' ? 1 : 0;
            cursor.At += cursor.Word.Length <= 5 ? cursor.Word.Length : 0;
            while (close != '\0' && cursor.Next != '\0' && !cursor.Take(close))
            {
                cursor.At++;
            }
        }
    }

    public static short? ReadOffset(ref TimeCursor cursor)
    {
        var sign =
            cursor.Take('+') ? 1
            : cursor.Take('-') ? -1
            : 0;
        var digits = cursor.Digits;
        if (sign == 0 || digits is not (1 or 2 or 4) || (digits == 1 && cursor.Next == '0'))
        {
            return null;
        }

        var hours = cursor.Number(Math.Min(digits, 2));
        var minutes =
            digits == 4 || (char.IsAsciiDigit(cursor.Peek(1)) && cursor.Take(':'))
                ? (cursor.Digits == 2 ? cursor.Number(2) : 99)
                : 0;
        return hours <= 14 && minutes < 60 ? (short)(sign * ((hours * 60) + minutes)) : null;
    }
}
