using System.Text.Json;
using System.Text.RegularExpressions;

namespace CyberInvest.Tests.Released;

/// <summary>What a page says, without the styles, scripts and chart library that draw it.</summary>
internal static partial class PageContent
{
    // A longer series is shown by a sample of about this many rows, and by sums that every row
    // enters.
    private const int RowsShown = 24;

    public static string WithChartData(string html)
    {
        var content = StyleOrScript().Replace(html, "");
        content = ScriptHashes().Replace(content, " {hashes}");
        return RowsOfNumbers().Replace(content, match => Shorten(match.Value));
    }

    public static string WithoutChartData(string html) =>
        ChartData().Replace(WithChartData(html), "{chart}");

    private static string Shorten(string json)
    {
        var rows = JsonSerializer.Deserialize<double[][]>(json)!;
        if (rows.Length <= RowsShown)
        {
            return json;
        }

        var step = (rows.Length + RowsShown - 1) / RowsShown;
        var sample = rows.Where((_, index) => index % step == 0);
        var sums = Enumerable
            .Range(0, rows[0].Length)
            .Select(column => rows.Sum(row => row[column]));
        return JsonSerializer.Serialize(
                new
                {
                    rows = rows.Length,
                    sums,
                    step,
                    sample,
                }
            ) + "\n";
    }

    [GeneratedRegex(@"\[(?:\[[-+0-9.,E]+\],?)+\]")]
    private static partial Regex RowsOfNumbers();

    [GeneratedRegex(@"<(style|script)>.*?</\1>\s*", RegexOptions.Singleline)]
    private static partial Regex StyleOrScript();

    [GeneratedRegex("(?: 'sha256-[^']+')+")]
    private static partial Regex ScriptHashes();

    [GeneratedRegex("""<script type="application/json">.*?</script>""", RegexOptions.Singleline)]
    private static partial Regex ChartData();
}
