namespace CyberInvest.Events;

/// <summary>Reads a date, with its year, month and day in any usual order.</summary>
internal static class DateParser
{
    // Two-digit years run from 1970, as Unix time does, to 2069.
    private const int TwoDigitYearPivot = 70;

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

    /// <summary>Whether 20240305 or 20240305101532 comes next.</summary>
    public static bool IsCompact(in TimeCursor cursor) => cursor.Digits is 8 or 14;

    public static bool TryRead(ref TimeCursor cursor, ref RawTimestamp stamp)
    {
        var (month, day) = IsCompact(cursor)
            ? ReadCompact(ref cursor, ref stamp)
            : ReadSeparated(ref cursor, ref stamp);

        // While the order is open, what was read as the month may be the day.
        var maySwap = stamp.OrderIsOpen && day <= 12;
        var largestMonth = maySwap ? 31 : 12;
        if (month < 1 || month > largestMonth || day is < 1 or > 31)
        {
            return false;
        }

        stamp.Month = (byte)month;
        stamp.Day = (byte)day;
        return true;
    }

    public static bool TryReadYear(ref TimeCursor cursor, ref RawTimestamp stamp)
    {
        var digits = cursor.Digits;
        if (digits is not (2 or 4))
        {
            return false;
        }

        stamp.Year = cursor.Number(digits);
        stamp.HasYear = true;
        if (digits == 2)
        {
            stamp.Year += stamp.Year < TwoDigitYearPivot ? 2000 : 1900;
        }

        return true;
    }

    private static MonthAndDay ReadCompact(ref TimeCursor cursor, ref RawTimestamp stamp)
    {
        stamp.Year = cursor.Number(4);
        stamp.HasYear = true;
        var month = cursor.Number(2);
        var day = cursor.Number(2);
        return new MonthAndDay(month, day);
    }

    private static MonthAndDay ReadSeparated(ref TimeCursor cursor, ref RawTimestamp stamp) =>
        cursor.Digits switch
        {
            0 => ReadMonthNameFirst(ref cursor, ref stamp),
            4 => ReadYearFirst(ref cursor, ref stamp),
            _ => ReadNumberFirst(ref cursor, ref stamp),
        };

    // "March 5th, 2024" or "Mar  5".
    private static MonthAndDay ReadMonthNameFirst(ref TimeCursor cursor, ref RawTimestamp stamp)
    {
        var month = ReadMonthName(ref cursor, ref stamp);
        cursor.Skip(" -/.");
        var day = ReadDay(ref cursor);
        ReadOptionalYear(ref cursor, ref stamp);
        return new MonthAndDay(month, day);
    }

    // "2024-03-05" or "2024 Mar 5".
    private static MonthAndDay ReadYearFirst(ref TimeCursor cursor, ref RawTimestamp stamp)
    {
        TryReadYear(ref cursor, ref stamp);
        var separator = cursor.Next;
        if (separator is not ('-' or '/' or '.' or ' '))
        {
            return default;
        }

        cursor.At++;
        var isPadded = cursor.Next == '0';
        var isNumber = cursor.Digits is 1 or 2 && separator != ' ';
        var month = isNumber ? cursor.Number(cursor.Digits) : ReadMonthName(ref cursor, ref stamp);
        if (!cursor.Take(separator))
        {
            return default;
        }

        // 2024-03-1 is a line cut short, not the first of March.
        if (isPadded && cursor.Digits != 2)
        {
            return default;
        }

        var day = ReadDay(ref cursor);
        return new MonthAndDay(month, day);
    }

    // "5 March 2024", or "03/05/2024", whose order only other records or the user can settle.
    private static MonthAndDay ReadNumberFirst(ref TimeCursor cursor, ref RawTimestamp stamp)
    {
        var first = ReadDay(ref cursor);
        var separator = cursor.Next;
        cursor.Skip(" -/.");

        // As in "5 de marzo de 2024".
        cursor.Take("de "u8);
        var namedMonth = ReadMonthName(ref cursor, ref stamp);
        if (namedMonth > 0)
        {
            cursor.Take(" de "u8);
            ReadOptionalYear(ref cursor, ref stamp);
            return new MonthAndDay(namedMonth, first);
        }

        // Snort's 03/05-10:15:32 has no year, and is always month first.
        var second = ReadDay(ref cursor);
        if (separator == '/' && cursor.Next == '-')
        {
            return new MonthAndDay(first, second);
        }

        stamp.OrderIsOpen = true;
        if (separator is not ('/' or '-' or '.') || !cursor.Take(separator))
        {
            return default;
        }

        return TryReadYear(ref cursor, ref stamp) ? new MonthAndDay(first, second) : default;
    }

    private static int ReadMonthName(ref TimeCursor cursor, ref RawTimestamp stamp)
    {
        // In UTF-8 this starts a letter such as the ç of "março", which is not English for March.
        const char AccentedLetter = '\u00C3';

        var start = cursor.At;
        var month = cursor.Name(Months);
        if ((month > 0 && cursor.Next != AccentedLetter) || cursor.Digits > 0)
        {
            return month;
        }

        cursor.At = start;
        stamp.HasNewSpelling = true;
        return ForeignMonths.Take(ref cursor);
    }

    // Gives 0 when there is none.
    private static int ReadDay(ref TimeCursor cursor)
    {
        var day = cursor.Digits is 1 or 2 ? cursor.Number(cursor.Digits) : 0;
        if (cursor.Word.Length == 2)
        {
            TakeOrdinalSuffix(ref cursor);
        }

        return day;
    }

    private static bool TakeOrdinalSuffix(ref TimeCursor cursor) =>
        cursor.Take("st"u8) || cursor.Take("nd"u8) || cursor.Take("rd"u8) || cursor.Take("th"u8);

    private static void ReadOptionalYear(ref TimeCursor cursor, ref RawTimestamp stamp)
    {
        var start = cursor.At;
        cursor.Skip(" -/.,");

        // Two digits before a colon are the hour; after ", " they are a year cut short.
        var mayBeYear = cursor.Digits == 4 || (cursor.Peek(2) != ':' && cursor.Peek(-2) != ',');
        if (!mayBeYear || !TryReadYear(ref cursor, ref stamp))
        {
            cursor.At = start;
        }
    }

    /// <summary>The two numbers as written. The default means that there was no date.</summary>
    private readonly record struct MonthAndDay(int Month, int Day);
}
