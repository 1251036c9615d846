namespace CyberInvest.Analysis;

/// <summary>A silence so long that logging was probably off, or a record is misdated.</summary>
/// <param name="Start">Years from the start of the window.</param>
/// <param name="Length">In years.</param>
internal sealed record LongGap(double Start, double Length)
{
    // Among fewer attacks, chance alone makes such gaps.
    private const int FewestAttacks = 30;

    // The gap must take a fifth of the log, and dwarf the usual long gap. The third longest stands
    // for that, since records may be misdated at both ends.
    private const int PartsOfLog = 5;
    private const int TimesThirdLongest = 8;

    public static LongGap? Find(AttackHistory history)
    {
        if (history.Count < FewestAttacks)
        {
            return null;
        }

        var times = history.Times;
        var longest = Enumerable
            .Range(1, times.Length - 1)
            .OrderByDescending(i => times[i] - times[i - 1])
            .Take(3)
            .Select(i => new LongGap(times[i - 1], times[i] - times[i - 1]))
            .ToArray();

        var gap = longest[0];
        var takesMuchOfLog = gap.Length >= history.Length / PartsOfLog;
        var dwarfsOthers = gap.Length >= TimesThirdLongest * longest[2].Length;
        return takesMuchOfLog && dwarfsOthers ? gap : null;
    }
}
