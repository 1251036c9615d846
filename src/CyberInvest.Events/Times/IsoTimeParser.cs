namespace CyberInvest.Events;

/// <summary>
/// The fast path for the commonest spelling, 2024-03-05T10:15:32.123+0100. <see cref="TimeParser"/>
/// reads it too.
/// </summary>
internal static class IsoTimeParser
{
    public static bool TryParse(ReadOnlySpan<byte> text, out RawTimestamp stamp)
    {
        stamp = default;
        if (
            text.Length < 20
            || text[4] != '-'
            || text[7] != '-'
            || text[10] != 'T'
            || text[13] != ':'
            || text[16] != ':'
        )
        {
            return false;
        }

        var year = (Pair(text, 0) * 100) + Pair(text, 2);
        var month = Pair(text, 5);
        var day = Pair(text, 8);
        var hour = Pair(text, 11);
        var minute = Pair(text, 14);
        var second = Pair(text, 17);
        if (
            year is < 2 or > 9998
            || month is < 1 or > 12
            || day < 1
            || day > DateTime.DaysInMonth(year, month)
            || hour > 23
            || minute > 59
            || second > 59
        )
        {
            return false;
        }

        var cursor = new TimeCursor(text) { At = 19 };
        var fraction =
            char.IsAsciiDigit(cursor.Peek(1)) && cursor.Take('.') ? cursor.Fraction() : 0;
        if (
            (cursor.Take('Z') ? 0 : TimeOfDayParser.ReadOffset(ref cursor)) is not { } offset
            || cursor.At != text.Length
        )
        {
            return false;
        }

        stamp = RawTimestamp.Instant(
            new DateTime(year, month, day, hour, minute, second).Ticks
                + fraction
                - (offset * TimeSpan.TicksPerMinute)
        );
        return true;
    }

    // Anything but two digits gives a number too large for any part of a time.
    private static int Pair(ReadOnlySpan<byte> text, int at) =>
        ((uint)(text[at] - '0'), (uint)(text[at + 1] - '0'))
            is (< 10 and var tens, < 10 and var units)
            ? (int)((tens * 10) + units)
            : 10_000;
}
