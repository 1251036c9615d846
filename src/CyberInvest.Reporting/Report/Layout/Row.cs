namespace CyberInvest.Reporting;

/// <summary>One row of a table.</summary>
internal sealed record Row(string Name, params IEnumerable<string> Cells)
{
    /// <summary>Small print under the name.</summary>
    public string? Explanation { get; init; }

    public bool IsRecommended { get; init; }

    /// <summary>Each cell carries its column's heading, which a phone shows above it.</summary>
    public Html ToHtml(string[] columns)
    {
        var cssClass = IsRecommended ? "chosen" : "";
        var explanation = Html.None;
        if (Explanation is not null)
        {
            explanation = Html.Of($" <small>{Explanation}</small>");
        }

        var cells = Cells.Zip(columns, (cell, column) =>
            Html.Of($"""<td data-name="{column}">{cell}</td>""")
        );
        return Html.Of(
            $"""
            <tr class="{cssClass}">
            <th scope="row">{Name}{explanation}</th>
            {cells}</tr>
            """
        );
    }
}
