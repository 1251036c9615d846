namespace CyberInvest.Model;

/// <summary>
/// Finds a threat's alert levels by running its detector over a history, and seeing how high the
/// scores went.
/// </summary>
internal static class AlertCalibration
{
    // Fewer attacks say less about their own peaks than the fitted process does.
    private const int LeastAttacks = 30;

    // The highest peak of each month may be a real incident, which must not set the level.
    private const double IncidentsPerYear = 12;

    // Likewise the longest gaps may be outages, in a log long enough to tell them from weekends.
    private const double OutagesPerYear = 2;
    private const double LongEnoughForOutages = 28 * RunningAverages.OneDay;

    // A silence lasts half as long again as the gaps that come every month, and at least an hour.
    private const double RoutineGapMargin = 1.5;
    private const double OneHour = RunningAverages.OneDay / 24;

    // A log under two weeks may not have shown its quiet times. It is allowed a quiet night, or,
    // if it has shown one, a long weekend.
    private const double LongEnoughForWeekends = 14 * RunningAverages.OneDay;
    private const double QuietNight = 6 * OneHour;
    private const double LongWeekend = 4 * RunningAverages.OneDay;

    // A drift is a quarter beyond all that the history showed, and far enough to change a budget.
    private const double RangeMargin = 1.25;
    private const double LeastDrift = 1.5;

    /// <summary>The levels from a log, or none if it is too short to give them.</summary>
    /// <param name="threat">The threat, with its rhythm.</param>
    /// <param name="usualRate">Its usual attacks a year.</param>
    /// <param name="times">Its attacks in order, in UTC ticks, just as the log stamps them.</param>
    public static AlertLevels FromLog(Threat threat, double usualRate, IReadOnlyList<long> times)
    {
        if (
            times.Count < LeastAttacks
            || WindowsMeasured(Utc.YearsBetween(times[0], times[^1])) == 0
        )
        {
            return new AlertLevels();
        }

        return FromHistory(threat, usualRate, times, times[0], times[^1]);
    }

    /// <summary>The levels from any number of attacks between two times in UTC ticks.</summary>
    public static AlertLevels FromHistory(
        Threat threat,
        double usualRate,
        IEnumerable<long> times,
        long start,
        long end
    )
    {
        var history = new ScoreHistory(threat, usualRate, times, start);
        var years = Utc.YearsBetween(start, end);
        var incidents = (int)(IncidentsPerYear * years);
        var outages = years < LongEnoughForOutages ? 0 : (int)Math.Ceiling(OutagesPerYear * years);
        var clusters = history
            .ClusterPeaks.Take(Math.Max(1, WindowsMeasured(years)))
            .Select(peaks => PeakTail.Fit(peaks, years, incidents));
        var levels = new AlertLevels
        {
            Clusters = new EquatableArray<PeakTail>(clusters),
            Silence = PeakTail.Fit(history.MissingAttacks, years, outages),
            ShortestSilenceHours = ShortestSilence(history.Gaps, years, incidents) / OneHour,
            DriftBelow = Math.Min(1 / LeastDrift, history.LowestRatio / RangeMargin),
            DriftAbove = Math.Max(LeastDrift, history.HighestRatio * RangeMargin),
        };
        return levels.Rounded();
    }

    // A window is measured once the history has filled the longer one that it is compared with.
    private static int WindowsMeasured(double years) =>
        RunningAverages.Memories.Skip(1).Count(memory => memory <= years);

    private static double ShortestSilence(List<double> gaps, double years, int months)
    {
        var longest = gaps.OrderDescending().DefaultIfEmpty().ToList();
        var routine = longest[Math.Min(months, longest.Count / 2)];
        var shortest = Math.Max(OneHour, RoutineGapMargin * routine);
        if (years >= LongEnoughForWeekends)
        {
            return shortest;
        }

        return Math.Max(shortest, longest[0] > QuietNight ? LongWeekend : QuietNight);
    }
}
