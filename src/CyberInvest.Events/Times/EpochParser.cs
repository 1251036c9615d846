using System.Globalization;

namespace CyberInvest.Events;

/// <summary>
/// Reads seconds, milliseconds, microseconds or nanoseconds since 1970. The size tells the unit,
/// from 1973 to 2286.
/// </summary>
internal static class EpochParser
{
    /// <summary>The digits of the seconds in 1973. Since 2001 there is one more.</summary>
    public const int FewestDigits = 9;

    // Ten digits of seconds and nine of nanoseconds.
    private const int MostDigits = 19;

    // Leaves room for a fraction or an exponent.
    private const int MaxLength = 32;

    // A tick is the seventh decimal of a second.
    private const int TickDigits = 7;

    // Windows PowerShell wraps its milliseconds in these.
    private static ReadOnlySpan<byte> WrapperStart => "/Date("u8;

    private static ReadOnlySpan<byte> WrapperEnd => ")/"u8;

    public static bool TryParse(ReadOnlySpan<byte> text, out RawTimestamp stamp)
    {
        stamp = default;
        if (text.StartsWith(WrapperStart) && text.EndsWith(WrapperEnd))
        {
            text = text[WrapperStart.Length..^WrapperEnd.Length];
        }

        if (text.Length is < FewestDigits or > MaxLength || !text.StartsWithDigit())
        {
            return false;
        }

        var point = text.IndexOfNonDigit();
        if (point == 1)
        {
            return TryParseScientific(text, out stamp);
        }

        // Each finer unit adds three digits to the nine or ten of the seconds.
        var wholeDigits = point < 0 ? text.Length : point;
        var secondDigits = FewestDigits + (wholeDigits % 3);
        var hasKnownUnit =
            wholeDigits is >= FewestDigits and <= MostDigits && secondDigits <= FewestDigits + 1;
        if (!hasKnownUnit || text[0] == '0' || !IsEmptyOrFraction(text[wholeDigits..]))
        {
            return false;
        }

        var ticks = LeadingDigits(text, point, secondDigits + TickDigits);
        stamp = RawTimestamp.Instant(DateTime.UnixEpoch.Ticks + ticks);
        return true;
    }

    // A spreadsheet's 1.70963E+12 has lost its seconds, so only spellings with ten digits or more
    // pass.
    private static bool TryParseScientific(ReadOnlySpan<byte> text, out RawTimestamp stamp)
    {
        const int ShortestMantissa = 11;
        const decimal SmallestEpoch = 1e8m;

        stamp = default;
        if (text.IndexOfAny("eE"u8) < ShortestMantissa)
        {
            return false;
        }

        var invariant = CultureInfo.InvariantCulture;
        if (!decimal.TryParse(text, NumberStyles.Float, invariant, out var number))
        {
            return false;
        }

        Span<byte> plain = stackalloc byte[2 * MaxLength];
        return number >= SmallestEpoch
            && number.TryFormat(plain, out var written, default, invariant)
            && TryParse(plain[..written], out stamp);
    }

    private static bool IsEmptyOrFraction(ReadOnlySpan<byte> text) =>
        text.IsEmpty || (text.StartsWithAny(".,"u8) && text[1..].IndexOfNonDigit() < 0);

    // The first digits as one number, passing over the point and padded with zeros.
    private static long LeadingDigits(ReadOnlySpan<byte> text, int point, int count)
    {
        var number = 0L;
        var at = 0;
        for (var taken = 0; taken < count; taken++)
        {
            if (at == point)
            {
                at++;
            }

            number *= 10;
            if (at < text.Length)
            {
                number += text[at] - '0';
            }

            at++;
        }

        return number;
    }
}
