using CyberInvest.Events;
using CyberInvest.Text;

namespace CyberInvest.Cli.Logs;

/// <summary>How one file was read, in words.</summary>
internal static class FileSummaryText
{
    // These lines quote paths and records, which may be of any length.
    private const int MaxHeadingLength = 1000;
    private const int MaxDetailLength = 400;

    public static IEnumerable<string> Lines(FileSummary file, bool isZoneGiven)
    {
        yield return SafeText.Line(Heading(file, isZoneGiven), MaxHeadingLength);

        var skipped = file.Reasons.OrderBy(group => group.Kind).Select(Describe);
        foreach (var detail in file.Notes.Concat(skipped))
        {
            yield return $"  {SafeText.Line(detail, MaxDetailLength)}";
        }
    }

    private static string Heading(FileSummary file, bool isZoneGiven)
    {
        if (file.Accepted + file.Ignored == 0)
        {
            return $"{file.Name}: no records";
        }

        var format = string.Join(" and ", file.Formats);
        if (file.Layout != "text")
        {
            format += $" ({file.Layout})";
        }

        var time = string.Join(", ", file.TimeFields.DefaultIfEmpty("no field"));
        if (file.DayOnly)
        {
            time += " (days only)";
        }

        var zone = file.Zone ?? "as in the records";
        if (file.Zone is not null && !isZoneGiven)
        {
            zone += " (assumed; --zone sets it)";
        }

        return $"{file.Name}: format {format.Trim()}; time from {time}; zone {zone}";
    }

    private static string Describe(SkippedRecords group)
    {
        var verdict = group.Kind == ReadingKind.Ignored ? "ignored" : "rejected";
        var others = group.Count > 1 ? $" and {group.Count - 1:N0} more" : "";
        return $"{verdict} line {group.Line}{others}: {group.Reason}";
    }
}
