namespace CyberInvest.Agent;

internal sealed record RotatedFile(LogFile File, RotatedName Name);

/// <summary>
/// Puts rotated files in order. Names decide where they can, because times can be equal and
/// compression may change them.
/// </summary>
internal static class RotationOrder
{
    public static List<RotatedFile> OldestFirst(List<RotatedFile> files)
    {
        if (files.TrueForAll(file => file.Name.Number is not null))
        {
            var direction = NumbersRiseWithTime(files) ? 1 : -1;
            return [.. files.OrderBy(file => direction * file.Name.Number).ThenBy(LastWrite)];
        }

        if (files.TrueForAll(file => file.Name.StartsWithYear))
        {
            return
            [
                .. files
                    .OrderBy(file => file.Name.SortableStamp, StringComparer.Ordinal)
                    .ThenBy(LastWrite),
            ];
        }

        return
        [
            .. files
                .OrderBy(LastWrite)
                .ThenByDescending(file => file.Name.Number)
                .ThenBy(file => file.Name.SortableStamp, StringComparer.Ordinal),
        ];
    }

    private static DateTime LastWrite(RotatedFile rotated) => rotated.File.State.LastWrite;

    // logrotate gives the newest file the lowest number, and Log4j the highest. Each pair of
    // neighbours has a vote.
    private static bool NumbersRiseWithTime(List<RotatedFile> files)
    {
        var byNumber = files
            .Where(file => file.File.HasContent)
            .OrderBy(file => file.Name.Number)
            .ToList();
        var votes = 0;
        for (var i = 1; i < byNumber.Count; i++)
        {
            if (IsClearlyNewer(byNumber[i], byNumber[i - 1]))
            {
                votes++;
            }
            else if (IsClearlyNewer(byNumber[i - 1], byNumber[i]))
            {
                votes--;
            }
        }

        return votes > 0;
    }

    private static bool IsClearlyNewer(RotatedFile file, RotatedFile other)
    {
        var mayBeTimeOfCompression = !file.File.IsPlain && other.File.IsPlain;
        return LastWrite(file) > LastWrite(other) && !mayBeTimeOfCompression;
    }
}
