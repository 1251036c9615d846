using System.Globalization;

namespace CyberInvest.Events;

/// <summary>
/// Reads seconds, milliseconds, microseconds or nanoseconds since 1970. The size tells the unit,
/// from 1973 to 2286.
/// </summary>
internal static class EpochParser
{
    public static bool TryParse(ReadOnlySpan<byte> text, out RawTimestamp stamp)
    {
        // Windows PowerShell wraps its milliseconds.
        stamp = default;
        text = text.StartsWith("/Date("u8) && text.EndsWith(")/"u8) ? text[6..^2] : text;
        if (text.Length is < 9 or > 32 || !char.IsAsciiDigit((char)text[0]))
        {
            return false;
        }

        var point = text.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        if (point is >= 0 and < 9)
        {
            // A spreadsheet's 1.70963E+12 has lost its seconds, so only spellings with ten digits
            // or more pass.
            Span<byte> plain = stackalloc byte[64];
            return point == 1
                && text.IndexOfAny("eE"u8) > 10
                && decimal.TryParse(
                    text,
                    NumberStyles.Float,
                    CultureInfo.InvariantCulture,
                    out var number
                )
                && number >= 1e8m
                && number.TryFormat(plain, out var written, default, CultureInfo.InvariantCulture)
                && TryParse(plain[..written], out stamp);
        }

        var whole = point < 0 ? text.Length : point;
        if (
            whole > 19
            || whole % 3 == 2
            || text[0] == '0'
            || (
                point > 0
                && (
                    text[point] is not ((byte)'.' or (byte)',')
                    || text[(point + 1)..].ContainsAnyExceptInRange((byte)'0', (byte)'9')
                )
            )
        )
        {
            return false;
        }

        long ticks = 0;
        for (int digits = 0, at = 0; digits < 9 + (whole % 3) + 7; digits++, at++)
        {
            at += at == point ? 1 : 0;
            ticks = (ticks * 10) + (at < text.Length ? text[at] - '0' : 0);
        }

        stamp = RawTimestamp.Instant(DateTime.UnixEpoch.Ticks + ticks);
        return true;
    }
}
