namespace CyberInvest.Events;

/// <summary>Gives a year to each file whose times have none.</summary>
internal static class YearPlacement
{
    private const long RotationGap = 62 * TimeSpan.TicksPerDay;

    /// <summary>
    /// With no year given, each file ends as late as it can without being in the future. A given year is that of the earliest file:
    /// where rotated files meet at New Year, those after it are in the next year, whatever order they were named in.
    /// </summary>
    public static void Place(IEnumerable<TimeResolver> all, int? year)
    {
        var files = all.Where(file => file.Years.Span is not null).OrderBy(file => file.Years.Span!.Value.Earliest).ToList();
        if (year is null)
        {
            files.ForEach(file => file.AssumeLatestYear());
            return;
        }

        var (reached, widest, firstAfterWidest) = (long.MinValue, 0L, 0);
        foreach (var (index, file) in files.Index())
        {
            var (earliest, latest) = file.Years.Span!.Value;
            (widest, firstAfterWidest) = index > 0 && earliest - reached > widest ? (earliest - reached, index) : (widest, firstAfterWidest);
            reached = Math.Max(reached, latest);
        }

        var overNewYear = files.Count < 2 ? long.MaxValue : files[0].Years.Span!.Value.Earliest + YearTracker.YearTicks - reached;
        if (overNewYear is > -RotationGap and < RotationGap && overNewYear < widest)
        {
            files[..firstAfterWidest].ForEach(file => file.FirstYear = year + 1);
        }
    }
}
