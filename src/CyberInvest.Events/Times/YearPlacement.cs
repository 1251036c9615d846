namespace CyberInvest.Events;

/// <summary>Gives a year to each file whose times have none.</summary>
internal static class YearPlacement
{
    // Monthly files still meet at New Year when one of them is missing.
    private const long MaxRotationGap = 62 * TimeSpan.TicksPerDay;

    /// <summary>
    /// Where rotated files meet at New Year, those after it are in the next year, whatever order
    /// they were named in. A given year is the earliest file's; without one, the files end as late
    /// as they can without being in the future.
    /// </summary>
    public static void Place(IEnumerable<TimeResolver> all, int? givenYear)
    {
        var files = all.Where(file => file.Years.Range is not null)
            .OrderBy(file => RangeOf(file).Start)
            .ToList();
        if (files.Count == 0)
        {
            return;
        }

        var filesInNextYear = CountFilesAfterNewYear(files.ConvertAll(RangeOf));
        var year = givenYear
            ?? files.Select((file, index) => file.LatestFirstYear() - YearsOn(index)).Min();
        foreach (var (index, file) in files.Index())
        {
            file.FirstYear = year + YearsOn(index);
        }

        int YearsOn(int index) => index < filesInNextYear ? 1 : 0;
    }

    private static TickRange RangeOf(TimeResolver file) => file.Years.Range!.Value;

    // The files are in calendar order, and the logs start after the widest gap between them. So
    // the files before that gap follow the others, if the two groups meet at New Year.
    private static int CountFilesAfterNewYear(List<TickRange> files)
    {
        var latest = files[0].End;
        var widestGap = 0L;
        var filesBeforeGap = 0;
        for (var index = 1; index < files.Count; index++)
        {
            var gap = files[index].Start - latest;
            if (gap > widestGap)
            {
                widestGap = gap;
                filesBeforeGap = index;
            }

            latest = Math.Max(latest, files[index].End);
        }

        var gapOverNewYear = files[0].Start + YearTracker.YearTicks - latest;
        var meetAtNewYear = Math.Abs(gapOverNewYear) < MaxRotationGap && gapOverNewYear < widestGap;
        return meetAtNewYear ? filesBeforeGap : 0;
    }
}
