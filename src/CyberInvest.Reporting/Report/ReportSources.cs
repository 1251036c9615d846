using System.Globalization;
using CyberInvest.Text;

namespace CyberInvest.Reporting;

/// <summary>What a report was made from, and when.</summary>
internal sealed record ReportSources(
    string PolicyPath,
    IReadOnlyList<string> LogPaths,
    DateTimeOffset Written
)
{
    // These keep the page's header to a line or two.
    private const int LogsNamed = 3;
    private const int LongestName = 60;

    /// <summary>What stands for the attacks when there is no log.</summary>
    public string WithoutLogs { get; init; } = "simulated";

    public string Describe()
    {
        var date = Written.ToString("d MMMM yyyy", CultureInfo.InvariantCulture);
        return $"Policy: {FileName(PolicyPath)} · Attacks: {DescribeLogs()} · {date}";
    }

    private string DescribeLogs()
    {
        if (LogPaths.Count == 0)
        {
            return WithoutLogs;
        }

        var named = string.Join(", ", LogPaths.Take(LogsNamed).Select(FileName));
        var others = LogPaths.Count - LogsNamed;
        return others > 0 ? $"{named} and {others} more" : named;
    }

    // A report is sent to outsiders, so it names files without their folders.
    private static string FileName(string path)
    {
        if (path == "-")
        {
            return "standard input";
        }

        var name = Path.GetFileName(Path.TrimEndingDirectorySeparator(path));
        return SafeText.Line(name, LongestName);
    }
}
