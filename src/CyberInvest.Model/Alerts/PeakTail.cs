namespace CyberInvest.Model;

/// <summary>
/// How often a score peaked above any level: an exponential tail through one peak of a history.
/// </summary>
/// <param name="Level">That peak.</param>
/// <param name="PerYear">How often a year the history reached it.</param>
/// <param name="Spread">How much higher a level is that is reached e times less often.</param>
internal sealed record PeakTail(double Level, double PerYear, double Spread)
{
    // Enough to give the spread within a quarter, and few enough to be in the tail.
    private const int PeaksForSpread = 20;

    // A few real incidents in the history must not stretch the tail.
    private const int MostOutliers = 3;

    // One standard deviation, or one expected attack, where there is nothing to measure.
    private const double UnknownSpread = 1;

    /// <param name="peaks">The peak of every episode, in any order.</param>
    /// <param name="years">The length of the history.</param>
    /// <param name="incidents">How many of the highest peaks may have deserved an alert.</param>
    public static PeakTail Fit(IEnumerable<double> peaks, double years, int incidents)
    {
        var highest = peaks.OrderDescending().ToList();
        if (highest.Count < 2)
        {
            return new PeakTail(highest.FirstOrDefault(), 1 / years, UnknownSpread);
        }

        var anchor = Math.Min(incidents, (highest.Count - 1) / 2);
        var used = Math.Min(anchor + PeaksForSpread, highest.Count - 1);
        var outliers = Math.Min(anchor, MostOutliers);

        // The likeliest mean excess, when the outliers are known only to be above the next peak.
        var excess = highest
            .Take(used)
            .Sum(peak => Math.Min(peak, highest[outliers]) - highest[used]);
        return new PeakTail(highest[anchor], (anchor + 1) / years, excess / (used - outliers));
    }

    public double LevelReached(double timesPerYear) =>
        Level + (Spread * Math.Log(PerYear / timesPerYear));
}
