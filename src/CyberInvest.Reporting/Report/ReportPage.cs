using CyberInvest.Text;

namespace CyberInvest.Reporting;

/// <summary>The frame of every report: its header, its doubts, and then the sections.</summary>
internal static class ReportPage
{
    private const string Title = "Security investment report";

    private static readonly Page Page = new(Title, Style: "report.css", Scripts: ["report.js"]);

    /// <param name="summary">The recommendation.</param>
    /// <param name="sections">In order. Those that are null are left out.</param>
    /// <param name="warnings">The reasons to doubt the results.</param>
    /// <param name="sources">What the report was made from.</param>
    public static string Render(
        Html summary,
        IEnumerable<Section?> sections,
        IReadOnlyList<Warning> warnings,
        ReportSources sources
    ) => Page.Render(Body(summary, [.. sections.OfType<Section>()], warnings, sources));

    private static Html Body(
        Html summary,
        IReadOnlyList<Section> sections,
        IReadOnlyList<Warning> warnings,
        ReportSources sources
    )
    {
        var serious = WarningBox(
            "notice serious",
            "Doubts to settle before you rely on this report",
            [.. warnings.Where(warning => warning.IsSerious)]
        );
        var notes = WarningBox(
            "notice",
            "Bear in mind",
            [.. warnings.Where(warning => !warning.IsSerious)]
        );
        var origin = sources.Describe();
        var version = typeof(ReportPage).Assembly.GetName().Version?.ToString(fieldCount: 3);
        return Html.Of(
            $"""
            <main>
            <header class="masthead"><b>{Title}</b><span class="soft">{origin}</span></header>
            {serious}
            {summary}
            {notes}
            <noscript><p class="notice">The charts need JavaScript: open this file in a browser.
            The words and tables are complete.</p></noscript>
            <nav aria-label="Sections">{sections.Select(section => section.Link)}</nav>
            {sections.Select(section => section.ToHtml())}
            <footer class="soft">Written by CyberInvest {version}, with the stochastic
            Gordon-Loeb model of Callegaro, Fontana, Hillairet and Ongarato. Charts by Apache ECharts,
            under the Apache License 2.0.</footer>
            </main>
            """
        );
    }

    private static Html WarningBox(string cssClass, string title, IReadOnlyList<Warning> warnings)
    {
        if (warnings.Count == 0)
        {
            return Html.None;
        }

        var items = warnings.Select(warning =>
            Html.Of($"<li><b>{warning.Headline}</b> {Blocks.Prose(warning.Detail)}</li>")
        );
        return Html.Of(
            $"""
            <aside class="{cssClass}"><h2>{title}</h2>
            <ul>{items}</ul></aside>
            """
        );
    }
}
