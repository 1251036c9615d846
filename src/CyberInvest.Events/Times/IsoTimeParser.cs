namespace CyberInvest.Events;

/// <summary>
/// The fast path for the commonest spelling, 2024-03-05T10:15:32.123+0100. <see cref="TimeParser"/>
/// reads it too.
/// </summary>
internal static class IsoTimeParser
{
    // The length of 2024-03-05T10:15:32.
    private const int SecondsEnd = 19;

    // Too large for any part of a time.
    private const int NotDigits = 10_000;

    public static bool TryParse(ReadOnlySpan<byte> text, out RawTimestamp stamp)
    {
        stamp = default;
        if (!HasIsoSeparators(text))
        {
            return false;
        }

        var year = (TwoDigits(text, 0) * 100) + TwoDigits(text, 2);
        var month = TwoDigits(text, 5);
        var day = TwoDigits(text, 8);
        var hour = TwoDigits(text, 11);
        var minute = TwoDigits(text, 14);
        var second = TwoDigits(text, 17);
        if (!RawTimestamp.IsValidDate(year, month, day) || hour > 23 || minute > 59 || second > 59)
        {
            return false;
        }

        var cursor = new TimeCursor(text) { At = SecondsEnd };
        var fraction = cursor.TakeBeforeDigit('.') ? cursor.Fraction() : 0;
        var offsetMinutes = cursor.Take('Z') ? 0 : ZoneParser.ReadOffset(ref cursor);
        if (offsetMinutes is null || cursor.At != text.Length)
        {
            return false;
        }

        var local = new DateTime(year, month, day, hour, minute, second).Ticks + fraction;
        stamp = RawTimestamp.Instant(local - (offsetMinutes.Value * TimeSpan.TicksPerMinute));
        return true;
    }

    private static bool HasIsoSeparators(ReadOnlySpan<byte> text) =>
        text.Length > SecondsEnd
        && text[4] == '-'
        && text[7] == '-'
        && text[10] == 'T'
        && text[13] == ':'
        && text[16] == ':';

    private static int TwoDigits(ReadOnlySpan<byte> text, int at)
    {
        var tens = (uint)(text[at] - '0');
        var units = (uint)(text[at + 1] - '0');
        return tens < 10 && units < 10 ? (int)((tens * 10) + units) : NotDigits;
    }
}
