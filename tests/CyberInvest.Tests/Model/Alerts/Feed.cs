using CyberInvest.Benchmarks;
using CyberInvest.Model;

namespace CyberInvest.Tests.Model;

/// <summary>An alert opening, and the day on which it did.</summary>
internal sealed record Opening(WatchKind Kind, double Day);

/// <summary>Made-up attack times, in days from a Monday, and the alerts that they raise.</summary>
internal static class Feed
{
    public static readonly Threat Plain = new("probes", Baseline: 0);

    private static readonly long Monday = new DateTime(2024, 1, 1).Ticks;

    public static List<double> Steady(double perDay, double from, double to, ulong seed = 1) =>
        Varying(_ => perDay, perDay, from, to, seed);

    public static List<double> Varying(
        Func<double, double> perDay,
        double mostPerDay,
        double from,
        double to,
        ulong seed = 1
    )
    {
        var random = new SeededRandom(seed);
        List<double> days = [];
        var day = from + (random.Exponential() / mostPerDay);
        while (day < to)
        {
            if (random.Uniform() * mostPerDay < perDay(day))
            {
                days.Add(day);
            }

            day += random.Exponential() / mostPerDay;
        }

        return days;
    }

    public static bool IsOfficeHour(double day) => day % 7 < 5 && day % 1 * 24 is >= 8 and < 18;

    /// <summary>A detector with its levels from the attacks before a day.</summary>
    public static ThreatDetector Fitted(
        IEnumerable<double> days,
        double until,
        double alertsPerYear = 12,
        Threat? threat = null
    )
    {
        threat ??= Plain;
        var seen = days.Where(day => day < until).Select(TimeOf).ToList();
        var usualRate = seen.Count / until * Years.Days;
        var levels = AlertCalibration.FromLog(threat, usualRate, seen);
        return new ThreatDetector(
            threat,
            usualRate,
            levels,
            new AlertAllowance(alertsPerYear, 0.1)
        );
    }

    /// <summary>A detector for a hand-written steady threat.</summary>
    public static ThreatDetector HandWritten(double perDay)
    {
        var text = FormattableString.Invariant(
            $$"""
            [economics]
            horizon_years = 1
            [threats.probes]
            incidents_per_year = 1
            loss = { low = 1, high = 10 }
            attacks = { baseline = {{perDay * Years.Days}} }
            """
        );
        var portfolio = SimulatedAlertLevels.AddTo(PortfolioFile.Parse(text, "test"));
        var levels = portfolio.Threats[0].Attacks!.AlertLevels;
        return new ThreatDetector(
            Plain,
            portfolio.UsualRates[0],
            levels,
            new AlertAllowance(12, 0.1)
        );
    }

    public static List<Opening> Openings(this ThreatDetector detector, IEnumerable<double> days)
    {
        var times = days.Order().Select(TimeOf).ToList();
        return
        [
            .. AlertReplay
                .Run(detector, times)
                .Where(alert => alert.IsOpening)
                .Select(opening => new Opening(opening.Kind, DayOf(opening.Time))),
        ];
    }

    public static int CountOf(this IEnumerable<Opening> openings, WatchKind kind) =>
        openings.Count(opening => opening.Kind == kind);

    private static long TimeOf(double day) => Monday + (long)(day * TimeSpan.TicksPerDay);

    private static double DayOf(long time) => (double)(time - Monday) / TimeSpan.TicksPerDay;
}
