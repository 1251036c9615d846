using System.Globalization;
using CyberInvest.Text;

namespace CyberInvest.Reporting;

/// <summary>What a report was made from, and when.</summary>
internal sealed record Provenance(
    string Policy,
    IReadOnlyList<string> Logs,
    DateTimeOffset Written
);

/// <summary>
/// Puts the sections in order: the decision first, the evidence next, the mathematics last.
/// </summary>
internal static class ReportPage
{
    private const string Title = "Security investment report";
    private const int LogsNamed = 3;

    public static string Of(
        Study study,
        IReadOnlyList<Doubt> doubts,
        string entity,
        Provenance source
    )
    {
        Section?[] all =
        [
            StrategiesSection.Of(study),
            RiskSection.Of(study),
            HistorySection.Of(study, entity),
            FitSection.Of(study),
            SensitivitySection.Of(study),
            AssumptionsSection.Of(study),
            TechnicalSection.Of(study),
        ];
        var sections = all.OfType<Section>().ToList();
        return Page.Render(
            "report",
            Title,
            Html.Of(
                $"""
                <main>
                <header class="masthead"><b>{Title}</b><span class="soft">{Describe(
                    source
                )}</span></header>
                {Notice(
                    "notice serious",
                    "Doubts to settle before you rely on this report",
                    [.. doubts.Where(doubt => doubt.IsSerious)]
                )}
                {SummarySection.Of(study)}
                {Notice("notice", "Bear in mind", [.. doubts.Where(doubt => !doubt.IsSerious)])}
                <noscript><p class="notice">The charts need JavaScript: open this file in a browser.
                The words and tables are complete.</p></noscript>
                <nav aria-label="Sections">{sections.Select(section => section.Link)}</nav>
                {sections.Select(section => section.ToHtml())}
                <footer class="soft">Written by CyberInvest {typeof(ReportPage).Assembly.GetName().Version?.ToString(
                    3
                )}, with the stochastic
                Gordon-Loeb model of Callegaro, Fontana, Hillairet and Ongarato. Charts by Apache ECharts,
                under the Apache License 2.0.</footer>
                </main>
                """
            )
        );
    }

    private static Html Notice(string style, string title, List<Doubt> doubts) =>
        doubts.Count == 0
            ? Html.None
            : Html.Of(
                $"""
                <aside class="{style}"><h2>{title}</h2>
                <ul>{doubts.Select(doubt =>
                    Html.Of($"<li><b>{doubt.Headline}</b> {Parts.Prose(doubt.Detail)}</li>")
                )}</ul></aside>
                """
            );

    // A report is sent to outsiders, so it names files without their folders.
    private static string Describe(Provenance source)
    {
        static string Name(string path) =>
            path == "-"
                ? "standard input"
                : SafeText.Line(Path.GetFileName(Path.TrimEndingDirectorySeparator(path)), 60);
        var logs =
            source.Logs.Count == 0
                ? "simulated"
                : string.Join(", ", source.Logs.Take(LogsNamed).Select(Name))
                    + (
                        source.Logs.Count > LogsNamed
                            ? $" and {source.Logs.Count - LogsNamed} more"
                            : ""
                    );
        return $"Policy: {Name(source.Policy)} · Attacks: {logs} · {source.Written.ToString("d MMMM yyyy", CultureInfo.InvariantCulture)}";
    }
}
