using CyberInvest.Cli.Shell;
using CyberInvest.Text;
using Spectre.Console;

namespace CyberInvest.Cli.Output;

/// <summary>
/// A column of labels and columns of figures: ruled on a terminal, and plain aligned text anywhere
/// else.
/// </summary>
internal sealed class TextTable(params string[] headers)
{
    private readonly List<string[]> _rows = [];

    /// <summary>
    /// Adds a row, with a cell for each header. Cells are shown as they are, never as markup.
    /// </summary>
    public TextTable Add(params IEnumerable<string> cells)
    {
        _rows.Add([.. cells.Select(cell => SafeText.Line(cell))]);
        return this;
    }

    public void Write(Terminal terminal)
    {
        int[] widths =
        [
            .. headers.Select((_, column) => _rows.Append(headers).Max(row => row[column].Length)),
        ];
        if (terminal.CanDraw() && TryDraw(terminal, widths.Sum() + (3 * widths.Length) + 1))
        {
            return;
        }

        foreach (var row in _rows.Prepend(headers))
        {
            var cells = row.Select(
                (cell, column) =>
                    column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column])
            );
            terminal.Out.WriteLine(string.Join("  ", cells).TrimEnd());
        }
    }

    /// <summary>
    /// Declines when the window is too narrow, as figures would be broken across lines.
    /// </summary>
    private bool TryDraw(Terminal terminal, int width)
    {
        var console = terminal.Canvas(terminal.Out);
        if (width > console.Profile.Width)
        {
            return false;
        }

        var table = new Table().RoundedBorder().BorderColor(Color.Grey);
        foreach (var (column, header) in headers.Index())
        {
            var title = new Spectre.Console.Text(header, new Style(decoration: Decoration.Bold));
            table.AddColumn(
                new TableColumn(title) { Alignment = column == 0 ? Justify.Left : Justify.Right }
            );
        }

        _rows.ForEach(row => table.AddRow(row.Select(cell => new Spectre.Console.Text(cell))));
        console.Write(table);
        return true;
    }
}
