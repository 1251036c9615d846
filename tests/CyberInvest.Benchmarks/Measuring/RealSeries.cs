using System.Globalization;
using System.IO.Compression;

namespace CyberInvest.Benchmarks.Measuring;

/// <summary>Real attack series. Their licences keep them outside the repository.</summary>
internal static class RealSeries
{
    /// <summary>The share of a series' time that a fit may see, as in trial.py.</summary>
    public const double ShareSeen = 0.6;

    private const string Folder = "../shared/series";

    /// <summary>The paths of those whose names begin so. If there are none, it says so.</summary>
    public static string[] Find(TextWriter output, string prefix = "")
    {
        var paths = Directory.Exists(Folder) ? Directory.GetFiles(Folder, $"{prefix}*.csv.gz") : [];
        if (paths.Length == 0)
        {
            output.WriteLine(
                $"Skipped: there are no series in {Folder}. Run this from the repository's root, "
                    + "with the series beside it."
            );
        }

        Array.Sort(paths, StringComparer.Ordinal);
        return paths;
    }

    public static string NameOf(string path) => Path.GetFileName(path).Split('.')[0];

    /// <summary>The CSV lines after the header. Each begins with its time.</summary>
    public static string[] Rows(string path)
    {
        using var text = new StreamReader(
            new GZipStream(File.OpenRead(path), CompressionMode.Decompress)
        );
        return text.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)[1..];
    }

    /// <summary>A row's time, in UTC ticks.</summary>
    public static long TimeOf(string row) =>
        DateTimeOffset.Parse(row.Split(',')[0], CultureInfo.InvariantCulture).UtcTicks;
}
