using CyberInvest.Model;

namespace CyberInvest.Agent;

/// <summary>
/// The state keeps time as whole ticks, so that it adds up exactly however it is cut into steps.
/// </summary>
internal static class Utc
{
    public const long Never = long.MaxValue;

    public static DateTimeOffset Time(long ticks) => new(ticks, TimeSpan.Zero);

    public static double YearsBetween(long from, long to) => (to - from) / Years.Ticks;

    public static long After(long ticks, double years) =>
        years < 10_000 ? ticks + (long)Math.Ceiling(years * Years.Ticks) : Never;
}
