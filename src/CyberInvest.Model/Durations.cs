using System.Globalization;

namespace CyberInvest.Model;

/// <summary>Lengths of time as people type and read them.</summary>
internal static class Durations
{
    public const string Spelling = "a number and a unit (ms, s, m, h, d or w), such as 10m";

    private static readonly (string Suffix, long Ticks)[] Units =
    [
        ("ms", TimeSpan.TicksPerMillisecond),
        ("s", TimeSpan.TicksPerSecond),
        ("m", TimeSpan.TicksPerMinute),
        ("h", TimeSpan.TicksPerHour),
        ("d", TimeSpan.TicksPerDay),
        ("w", 7 * TimeSpan.TicksPerDay),
    ];

    /// <summary>
    /// Reads "10m" or "1.5h"; "0" and "off" are zero. Null when the text is none of these, or over
    /// a century.
    /// </summary>
    public static TimeSpan? Parse(string text)
    {
        text = text.Trim();
        if (text is "0" or "off")
        {
            return TimeSpan.Zero;
        }

        var (suffix, ticks) = Array.Find(Units, unit =>
            text.EndsWith(unit.Suffix, StringComparison.Ordinal)
        );
        return
            suffix is not null
            && double.TryParse(
                text[..^suffix.Length].Trim(),
                NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out var count
            )
            && count * ticks is >= 0 and < 100 * Years.Ticks
            ? new TimeSpan((long)Math.Round(count * ticks))
            : null;
    }

    /// <summary>The shortest text that <see cref="Parse"/> reads back exactly.</summary>
    public static string Format(TimeSpan span)
    {
        var (suffix, ticks) = Units[
            Math.Max(0, Array.FindLastIndex(Units, unit => span.Ticks % unit.Ticks == 0))
        ];
        return ((double)span.Ticks / ticks).ToString("0.####", CultureInfo.InvariantCulture)
            + suffix;
    }

    /// <summary>A rounded phrase for messages, such as "3.5 days".</summary>
    public static string Describe(TimeSpan span)
    {
        var (count, unit) = span.TotalSeconds switch
        {
            < 120 => (span.TotalSeconds, "second"),
            < 2 * 3600 => (span.TotalMinutes, "minute"),
            < 48 * 3600 => (span.TotalHours, "hour"),
            < 730 * 86400 => (span.TotalDays, "day"),
            _ => (Years.Of(span), "year"),
        };
        var number = count.ToString(
            count < 1 ? "0.###"
                : count < 10 ? "0.#"
                : "0",
            CultureInfo.InvariantCulture
        );
        return number == "1" ? $"1 {unit}" : $"{number} {unit}s";
    }
}
