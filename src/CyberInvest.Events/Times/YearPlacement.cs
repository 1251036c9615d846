namespace CyberInvest.Events;

/// <summary>Gives a year to each file whose times have none.</summary>
internal static class YearPlacement
{
    private const long RotationGap = 62 * TimeSpan.TicksPerDay;

    /// <summary>
    /// Where rotated files meet at New Year, those after it are in the next year, whatever order
    /// they were named in. A given year is the earliest file's; without one, the files end as late
    /// as they can without being in the future.
    /// </summary>
    public static void Place(IEnumerable<TimeResolver> all, int? year)
    {
        var files = all.Where(file => file.Years.Span is not null)
            .OrderBy(file => file.Years.Span!.Value.Earliest)
            .ToList();
        var later = AfterNewYear(files);
        year ??= files
            .Index()
            .Min(file => (int?)file.Item.LatestFirstYear() - (file.Index < later ? 1 : 0));
        foreach (var (index, file) in files.Index())
        {
            file.FirstYear = year + (index < later ? 1 : 0);
        }
    }

    // How many of the files, in calendar order, follow the others: the widest gap between files is
    // where the logs start.
    private static int AfterNewYear(List<TimeResolver> files)
    {
        var reached = long.MinValue;
        var widest = 0L;
        var firstAfterWidest = 0;
        foreach (var (index, file) in files.Index())
        {
            var (earliest, latest) = file.Years.Span!.Value;
            (widest, firstAfterWidest) =
                index > 0 && earliest - reached > widest
                    ? (earliest - reached, index)
                    : (widest, firstAfterWidest);
            reached = Math.Max(reached, latest);
        }

        var overNewYear =
            files.Count < 2
                ? long.MaxValue
                : files[0].Years.Span!.Value.Earliest + YearTracker.YearTicks - reached;
        return overNewYear is > -RotationGap and < RotationGap && overNewYear < widest
            ? firstAfterWidest
            : 0;
    }
}
