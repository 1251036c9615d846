using CyberInvest.Events;
using CyberInvest.Text;

namespace CyberInvest.Cli.Starting;

/// <summary>Which columns of a table hold the parts of a risk register.</summary>
/// <param name="Table">The table.</param>
/// <param name="Header">Its row of headings; null in riskquant's files, which have none.</param>
/// <param name="Name">The risk's name.</param>
/// <param name="Frequency">How often it happens: one column, or a low and a high one.</param>
/// <param name="Low">The low end of one incident's loss.</param>
/// <param name="High">The high end.</param>
internal sealed record RegisterLayout(
    Table Table,
    TableRow? Header,
    Heading Name,
    IReadOnlyList<Heading> Frequency,
    Heading Low,
    Heading High
)
{
    // A frequency, a low loss and a high loss.
    private const int FigureColumns = 3;

    // In order of preference.
    private static readonly string[] NameHeadings =
    [
        "name",
        "risk name",
        "scenario name",
        "threat name",
        "risk title",
        "title",
        "risk",
        "risk scenario",
        "scenario",
        "threat",
        "loss event",
        "event",
        "risk description",
        "description",
    ];

    public Heading? Id { get; init; }

    /// <summary>In quantrr's sheets, each expert gives a row for each risk.</summary>
    public Heading? Expert { get; init; }

    public Heading? Treatment { get; init; }

    /// <summary>The number of cells in a row.</summary>
    public int Width => Header?.Cells.Count ?? High.Column + 1;

    public IEnumerable<Heading> FigureHeadings => [.. Frequency, Low, High];

    /// <summary>The rows under the header, without its repeats.</summary>
    public IEnumerable<TableRow> Rows =>
        Table.Rows.Where(row =>
            Header is null || (row.Line > Header.Line && !row.Cells.SequenceEqual(Header.Cells))
        );

    /// <summary>Null if the table is no register.</summary>
    public static RegisterLayout? Find(Table table) =>
        table.Rows.Select(row => Under(row, table)).FirstOrDefault(layout => layout is not null)
        ?? WithoutHeader(table);

    /// <summary>An error at a row of a table.</summary>
    public static InvalidDataException Error(Table table, int line, string message) =>
        new($"{Place(table, line)}: {message}");

    public static string Place(Table table, int line) =>
        table.Sheet switch
        {
            null => FormattableString.Invariant($"line {line}"),
            "" => FormattableString.Invariant($"row {line}"),
            _ => FormattableString.Invariant($"sheet '{SafeText.Line(table.Sheet)}', row {line}"),
        };

    private static RegisterLayout? Under(TableRow row, Table table)
    {
        List<Heading> headings = [.. row.Cells.Select((text, column) => new Heading(column, text))];
        var name = NameHeadings
            .Select(wanted => headings.Find(heading => heading.Plain == wanted))
            .FirstOrDefault(heading => heading is not null);
        name ??= headings.Find(heading => heading.Has("name", "scenario") || heading.Plain == "id");

        // A register may score the likelihood beside a true frequency.
        var frequencies = headings.FindAll(heading => heading.IsRate);
        if (frequencies.Count == 0)
        {
            frequencies = headings.FindAll(heading => heading.IsChance);
        }

        var losses = headings.FindAll(heading =>
            heading != name && !heading.IsRate && !heading.IsChance
        );
        var lows = losses.FindAll(heading => heading.IsLow);
        var highs = losses.FindAll(heading => heading.IsHigh && !heading.IsLow);
        if (name is null || frequencies.Count == 0 || lows.Count == 0 || highs.Count == 0)
        {
            return null;
        }

        var layout = new RegisterLayout(
            table,
            row,
            name,
            FrequencyColumns(frequencies, row, table),
            Only(lows, "the low loss", row, table),
            Only(highs, "the high loss", row, table)
        )
        {
            Id = headings.Find(heading => heading.Plain is "id" or "identifier" or "risk id"),
            Expert = headings.Find(heading => heading.Plain == "expert"),
            Treatment = headings.Find(heading => heading.Plain == "treatment"),
        };
        layout.RefuseOtherMeanings(row);
        return layout;
    }

    private static Heading[] FrequencyColumns(List<Heading> candidates, TableRow row, Table table)
    {
        var lows = candidates.FindAll(heading => heading.IsLow);
        var highs = candidates.FindAll(heading => heading.IsHigh);
        if (candidates.Count == 2 && lows.Count == 1 && highs.Count == 1)
        {
            return [lows[0], highs[0]];
        }

        return [Only(candidates, "the frequency", row, table)];
    }

    private static Heading Only(List<Heading> candidates, string role, TableRow row, Table table)
    {
        if (candidates.Count == 1)
        {
            return candidates[0];
        }

        throw Error(
            table,
            row.Line,
            $"both '{SafeText.Line(candidates[0].Text)}' and '{SafeText.Line(candidates[1].Text)}' "
                + $"could be {role}. Keep the column for today's defences, and delete the others"
        );
    }

    /// <summary>riskquant's columns: an id, which may be missing, a name and the figures.</summary>
    private static RegisterLayout? WithoutHeader(Table table)
    {
        var first = table.Rows.FirstOrDefault(row => row.Cells.Count(cell => cell.Length > 0) > 1);
        var width = first?.Cells.Reverse().SkipWhile(cell => cell.Length == 0).Count() ?? 0;
        var nameColumn = width - FigureColumns - 1;
        if (first is null || nameColumn is not (0 or 1))
        {
            return null;
        }

        var isNumber = first
            .Cells.Take(width)
            .Select(cell => WrittenNumber.Parse(cell) is not null)
            .ToList();
        if (isNumber[nameColumn] || !isNumber[^FigureColumns..].Contains(true))
        {
            return null;
        }

        return new RegisterLayout(
            table,
            Header: null,
            new Heading(nameColumn, "name"),
            [new Heading(nameColumn + 1, "frequency")],
            new Heading(nameColumn + 2, "low loss"),
            new Heading(nameColumn + 3, "high loss")
        )
        {
            Id = nameColumn == 1 ? new Heading(0, "id") : null,
        };
    }

    /// <summary>Some headings look right, and say that their figures mean something else.</summary>
    private void RefuseOtherMeanings(TableRow row)
    {
        Heading[] losses = [Low, High];
        Refuse(
            Frequency.FirstOrDefault(heading => heading.IsScore || heading.IsInterval),
            "is not a number of incidents a year. Give 0.1 for once in ten years"
        );
        Refuse(
            FigureHeadings.FirstOrDefault(heading => heading.IsOtherPercentile),
            "is not an end of a 90% interval. Give the 5th and 95th percentiles"
        );
        Refuse(
            losses.FirstOrDefault(heading => heading.IsYearly || heading.IsScore),
            "is not the loss in one incident. Give that, as a sum of money"
        );
        Refuse(
            Low.MoneyScale == High.MoneyScale ? null : High,
            "is not in the unit of the low loss. Give both in one unit"
        );

        void Refuse(Heading? heading, string fault)
        {
            if (heading is not null)
            {
                throw Error(
                    Table,
                    row.Line,
                    $"'{SafeText.Line(heading.Text)}' {fault}, and rename the column"
                );
            }
        }
    }
}
