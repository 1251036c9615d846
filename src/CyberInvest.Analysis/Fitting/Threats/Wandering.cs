namespace CyberInvest.Analysis;

/// <summary>
/// Decides whether a threat's level wanders or returns to a fixed mean. A wandering threat follows
/// its own attacks on every slow time scale, and keeps almost no baseline.
/// </summary>
internal static class Wandering
{
    // In held-out log-likelihood. On simulated logs that do return, chance gives a wandering level
    // this much about once in two hundred.
    private const double ClearGain = 5;

    // A log shows that its level returns only by doing so many times, and the smaller the share
    // of its baseline, the more times it takes. This is the least product of the two.
    private const double ReturnsNeeded = 10;

    // Clusters on this many time scales have no typical length, so the log's own length is all
    // that hides the slower ones.
    private const int ScalesOfLongMemory = 4;

    // Each of the last three fifths of the log is predicted from all that came before it.
    private const int BlocksAhead = RateColumns.Blocks / 5;
    private const int FirstBlockAhead = 2 * BlocksAhead;

    // From a third of the log to about a two-hundredth. Anything quicker is a cluster, and has
    // already been found if it is there.
    private const int SlowScales = 5;

    /// <summary>The wandering mix, or null if the plain one is to be kept.</summary>
    public static RateMix? Try(RateColumns data, RateMix plain)
    {
        var slow = data
            .Scales.Coarse.Take(SlowScales)
            .Where(scale => !plain.Columns.Any(column => IsNear(column, data.Target, scale)))
            .Select(scale => data.Get(data.Target, scale));
        RateColumn[] columns = [.. plain.Columns, .. slow];
        if (columns.Length == 0)
        {
            return null;
        }

        var wandering = plain.Refit(columns, wanders: true);

        // Where held-out attacks cannot tell, wrongly expecting a return costs a forecast far more
        // than wrongly expecting none. So a log with signs of long memory must disprove it.
        var needed = HasLongMemory(data, plain) ? -ClearGain : ClearGain;
        return ScoreAhead(wandering) - ScoreAhead(plain) > needed ? wandering : null;
    }

    private static bool IsNear(RateColumn column, int source, int scale) =>
        column.Source == source && Math.Abs(column.Scale - scale) < TimeScales.CoarseStep / 2;

    private static double ScoreAhead(RateMix mix)
    {
        var score = 0.0;
        for (var block = FirstBlockAhead; block < RateColumns.Blocks; block += BlocksAhead)
        {
            score += mix.ScoreAhead(block, BlocksAhead);
        }

        return score;
    }

    private static bool HasLongMemory(RateColumns data, RateMix plain)
    {
        var scales = 0;
        var followers = 0.0;
        var delay = 0.0;
        foreach (var (index, column) in plain.Columns.Index())
        {
            if (column.Source == data.Target)
            {
                scales++;
                followers += plain.Weight(index);
                delay += plain.Weight(index) / data.Scales.Decay(column.Scale);
            }
        }

        // The mean time from the attack that starts a cluster to the others in it.
        var yearsToReturn = delay / (followers * (1 - followers));
        var returnsSeldom = data.Length / yearsToReturn * (1 - followers) < ReturnsNeeded;

        // One time scale is the paper's plain process, which is given the benefit of the doubt.
        return scales >= ScalesOfLongMemory || (scales > 1 && returnsSeldom);
    }
}
