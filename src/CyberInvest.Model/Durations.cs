using System.Globalization;

namespace CyberInvest.Model;

/// <summary>Lengths of time as people type and read them.</summary>
internal static class Durations
{
    public const string Spelling = "a number and a unit (ms, s, m, h, d or w), such as 10m";

    // Longer than any real setting, and far from overflowing a time that it is added to.
    private const double LongestTicks = 100 * Years.Ticks;

    // From the shortest to the longest. "ms" must be tried before "s".
    private static readonly Unit[] Units =
    [
        new("ms", TimeSpan.TicksPerMillisecond),
        new("s", TimeSpan.TicksPerSecond),
        new("m", TimeSpan.TicksPerMinute),
        new("h", TimeSpan.TicksPerHour),
        new("d", TimeSpan.TicksPerDay),
        new("w", 7 * TimeSpan.TicksPerDay),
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

        var unit = Array.Find(Units, unit => text.EndsWith(unit.Suffix, StringComparison.Ordinal));
        if (unit is null)
        {
            return null;
        }

        var number = text[..^unit.Suffix.Length].Trim();
        if (
            !double.TryParse(
                number,
                NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out var count
            )
        )
        {
            return null;
        }

        var ticks = count * unit.Ticks;
        return ticks is >= 0 and < LongestTicks ? new TimeSpan((long)Math.Round(ticks)) : null;
    }

    /// <summary>The shortest text that <see cref="Parse"/> reads back exactly.</summary>
    public static string Format(TimeSpan span)
    {
        var unit = Array.FindLast(Units, unit => span.Ticks % unit.Ticks == 0) ?? Units[0];
        var count = (double)span.Ticks / unit.Ticks;
        return count.ToString("0.####", CultureInfo.InvariantCulture) + unit.Suffix;
    }

    /// <summary>A rounded phrase for messages, such as "3.5 days".</summary>
    public static string Describe(TimeSpan span) =>
        // A unit is used once there are two of it.
        span.TotalSeconds switch
        {
            < 2 * TimeSpan.SecondsPerMinute => Describe(span.TotalSeconds, "second"),
            < 2 * TimeSpan.SecondsPerHour => Describe(span.TotalMinutes, "minute"),
            < 2 * TimeSpan.SecondsPerDay => Describe(span.TotalHours, "hour"),
            < 2 * 365 * TimeSpan.SecondsPerDay => Describe(span.TotalDays, "day"),
            _ => Describe(Years.Of(span), "year"),
        };

    private static string Describe(double count, string unit)
    {
        var format = count switch
        {
            < 1 => "0.###",
            < 10 => "0.#",
            _ => "0",
        };
        var number = count.ToString(format, CultureInfo.InvariantCulture);
        return number == "1" ? $"1 {unit}" : $"{number} {unit}s";
    }

    private sealed record Unit(string Suffix, long Ticks);
}
