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
    // Each column has a rule and a space on its left, and a space on its right.
    private const int RulingPerColumn = 3;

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
        var widths = Enumerable.Range(0, headers.Length).Select(WidthOf).ToArray();
        if (terminal.CanDraw() && TryDraw(terminal, widths))
        {
            return;
        }

        foreach (var row in _rows.Prepend(headers))
        {
            var cells = row.Select((cell, column) => Pad(cell, column, widths[column]));
            terminal.Out.WriteLine(string.Join("  ", cells).TrimEnd());
        }
    }

    private static string Pad(string cell, int column, int width) =>
        column == 0 ? cell.PadRight(width) : cell.PadLeft(width);

    private int WidthOf(int column) => _rows.Append(headers).Max(row => row[column].Length);

    /// <summary>
    /// Declines when the window is too narrow, as figures would be broken across lines.
    /// </summary>
    private bool TryDraw(Terminal terminal, int[] widths)
    {
        var console = terminal.CreateConsole(terminal.Out);
        var ruledWidth = widths.Sum() + (RulingPerColumn * widths.Length) + 1;
        if (ruledWidth > console.Profile.Width)
        {
            return false;
        }

        var table = new Table().RoundedBorder().BorderColor(Color.Grey);
        foreach (var (column, header) in headers.Index())
        {
            var title = new Spectre.Console.Text(header, new Style(decoration: Decoration.Bold));
            var alignment = column == 0 ? Justify.Left : Justify.Right;
            table.AddColumn(new TableColumn(title) { Alignment = alignment });
        }

        foreach (var row in _rows)
        {
            table.AddRow(row.Select(cell => new Spectre.Console.Text(cell)));
        }

        console.Write(table);
        return true;
    }
}
