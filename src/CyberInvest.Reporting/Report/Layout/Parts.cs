using System.Globalization;

namespace CyberInvest.Reporting;

/// <summary>A chapter of the report.</summary>
internal sealed record Section(string Id, string Title, params Html[] Body)
{
    public Html Link => Html.Of($"""<a href="#{Id}">{Title}</a>""");

    public Html ToHtml() => Html.Of($"""<section id="{Id}"><h2>{Title}</h2>{Body}</section>""");
}

/// <summary>One row of a table.</summary>
internal sealed record Row(string Name, params IEnumerable<string> Cells)
{
    public string? Explanation { get; init; }

    /// <summary>Whether it is the recommended one.</summary>
    public bool IsChosen { get; init; }

    public Html ToHtml(string[] columns) =>
        Html.Of(
            $"""
            <tr class="{(IsChosen ? "chosen" : "")}">
            <th scope="row">{Name}{(
                Explanation is null ? Html.None : Html.Of($" <small>{Explanation}</small>")
            )}</th>
            {Cells.Zip(columns, (cell, column) =>
                Html.Of($"""<td data-name="{column}">{cell}</td>""")
            )}</tr>
            """
        );
}

/// <summary>One row of a bar chart: a stretch of the axis, with its figure in words.</summary>
internal sealed record Bar(string Name, double From, double To, string Figure);

/// <summary>The report's building blocks.</summary>
internal static class Parts
{
    public static Html Paragraph(string text) => Html.Of($"<p>{Prose(text)}</p>");

    public static Html Note(string text) => Html.Of($"""<p class="soft">{Prose(text)}</p>""");

    /// <summary>
    /// Text in which `commands` stand between backticks, as in the program's messages.
    /// </summary>
    public static Html Prose(string text) =>
        Html.Trusted(
            string.Concat(
                text.Split('`')
                    .Select(
                        (part, i) =>
                            i % 2 == 1 ? Html.Of($"<code>{part}</code>") : Html.Of($"{part}")
                    )
            )
        );

    /// <summary>Every chart and table comes with what it shows for these numbers.</summary>
    public static Html Figure(string id, string title, string takeaway, params Html[] body) =>
        Html.Of(
            $"""<figure id="{id}"><figcaption><h3>{title}</h3><p>{takeaway}</p></figcaption>{body}</figure>"""
        );

    /// <summary>Side by side where there is room.</summary>
    public static Html Plots(params Plot[] plots) =>
        Html.Of($"""<div class="plots">{plots.Select(plot => plot.ToHtml())}</div>""");

    /// <summary>The first heading is over the rows' names.</summary>
    public static Html Table(string[] headings, IEnumerable<Row> rows) =>
        Html.Of(
            $"""
            <div class="scroll"><table class="{(headings.Length > 3 ? "wide" : "")}">
            <thead><tr>{headings.Select(heading =>
                Html.Of($"""<th scope="col">{heading}</th>""")
            )}</tr></thead>
            <tbody>{rows.Select(row => row.ToHtml(headings[1..]))}</tbody>
            </table></div>
            """
        );

    /// <summary>
    /// Horizontal bars on one axis, with a mark at <paramref name="origin"/>. They are markup so
    /// that long names wrap.
    /// </summary>
    public static Html Bars(IReadOnlyList<Bar> bars, double origin)
    {
        double[] ends = [origin, .. bars.SelectMany(bar => new[] { bar.From, bar.To })];
        var least = ends.Min();
        var span = ends.Max() - ends.Min();
        string Share(double length) =>
            (span > 0 ? length / span : 0).ToString("0.##%", CultureInfo.InvariantCulture);
        return Html.Of(
            $"""
            <dl class="ranking">{bars.Select(bar => Html.Of($"""
                <div><dt>{bar.Name}</dt><dd class="track">
                <i style="left:{Share(Math.Min(bar.From, bar.To) - least)};width:{Share(Math.Abs(bar.To - bar.From))}"></i>
                <b style="left:{Share(origin - least)}"></b></dd><dd>{bar.Figure}</dd></div>
                """))}</dl>
            """
        );
    }
}
