namespace CyberInvest.Model;

/// <summary>The model's unit of time: a year of 365.25 days.</summary>
internal static class Years
{
    public const double Days = 365.25;
    public const double Ticks = Days * TimeSpan.TicksPerDay;

    public static double Of(TimeSpan span) => span.Ticks / Ticks;

    /// <summary>Saturates, so that "never" can be passed as infinity.</summary>
    public static TimeSpan ToSpan(double years) => new((long)Math.Round(years * Ticks));
}
