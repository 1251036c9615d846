using CyberInvest.Events;
using CyberInvest.Text;

namespace CyberInvest.Cli.Starting;

/// <summary>
/// Reads the figures of a register. Its cells together settle the decimal mark and the currency.
/// </summary>
internal sealed class RegisterCells
{
    private readonly RegisterLayout _layout;
    private readonly bool _hasDecimalComma;

    public RegisterCells(RegisterLayout layout, IReadOnlyList<TableRow> rows)
    {
        _layout = layout;
        List<Cell> cells = [.. rows.SelectMany(FiguresIn)];
        _hasDecimalComma = HasDecimalComma(cells);
        Currency = FindCurrency(cells);
    }

    /// <summary>Null if neither the headings nor the cells name one.</summary>
    public string? Currency { get; }

    /// <summary>Incidents a year, or null if the cell is empty.</summary>
    public double? Frequency(TableRow row, Heading heading)
    {
        if (Read(row, heading) is not { } cell)
        {
            return null;
        }

        if (cell.Number.Currency is not null)
        {
            throw Error(cell, "is a sum of money. Give incidents a year, such as 0.1");
        }

        var value = Value(cell);
        var isOnlyHeadingPercent =
            heading.IsPercent && !heading.IsLow && !heading.IsHigh && cell.Number.Scale == 1;
        if (isOnlyHeadingPercent)
        {
            value = OfPercentColumn(cell, value);
        }

        // riskquant calls its rate a probability, so under its headings one may be above 1.
        var isRiskquant =
            _layout.Id is not null
            && heading.Plain == "probability"
            && _layout.Low.Plain == "low loss";
        if (value > 1 && heading.IsChance && !heading.IsRate && !isRiskquant)
        {
            throw Error(
                cell,
                "is above 1, so it is no probability. Write 0.1 or 10% for once in ten years, "
                    + "or call the column Frequency if it counts incidents a year"
            );
        }

        return value * heading.PeriodsPerYear;
    }

    /// <summary>A loss in the unit of its heading, or null if the cell is empty.</summary>
    public double? Loss(TableRow row, Heading heading)
    {
        if (Read(row, heading) is not { } cell)
        {
            return null;
        }

        var value = Value(cell);
        if (value <= 0 || cell.Number.Scale == WrittenNumber.Percent)
        {
            throw Error(
                cell,
                "must be a sum above 0. Give the least that such an incident would cost"
            );
        }

        // A cell that has its own k or M is complete, whatever its heading says.
        return cell.Number.Scale == 1 ? value : value / heading.MoneyScale;
    }

    private double OfPercentColumn(Cell cell, double value)
    {
        // A workbook stores a cell that shows 10% as 0.1, and one typed as 0.1 (percent) alike.
        if (_layout.Table.Sheet is not null && value is > 0 and <= 1)
        {
            throw Error(
                cell,
                "could be a share or a percentage. If 0.1 means 10%, take the % out of the heading"
            );
        }

        return value / 100;
    }

    private IEnumerable<Cell> FiguresIn(TableRow row) =>
        _layout.FigureHeadings.Select(heading => Read(row, heading)).OfType<Cell>();

    private Cell? Read(TableRow row, Heading heading)
    {
        var text = row[heading.Column];
        if (text is "" or "NA")
        {
            return null;
        }

        var number = WrittenNumber.Parse(text)
            ?? throw Error(
                row,
                heading,
                "is not a number of 0 or more. Write it like 0.25 or 150000"
            );
        return new Cell(row, heading, number);
    }

    private double Value(Cell cell)
    {
        var value = _hasDecimalComma ? cell.Number.WithDecimalComma : cell.Number.WithDecimalPoint;
        return value
            ?? throw Error(
                cell,
                "marks its decimals unlike the other figures. Write them all like 1234.5"
            );
    }

    private bool HasDecimalComma(List<Cell> cells)
    {
        // The numbers of a workbook arrive with a point, however they are shown.
        if (
            _layout.Table.Sheet is not null
            || cells.Exists(cell => cell.Number.WithDecimalComma is null)
        )
        {
            return false;
        }

        if (cells.Exists(cell => cell.Number.WithDecimalPoint is null))
        {
            return true;
        }

        // Between commas, "1,250" is surely a thousand and more. Nothing settles the other cases.
        var doubtful = cells.Find(cell =>
            cell.Number.WithDecimalPoint != cell.Number.WithDecimalComma
            && (_layout.Table.Delimiter != ',' || cell.Number.Digits.Contains('.'))
        );
        if (doubtful is not null)
        {
            throw Error(
                doubtful,
                "could have decimals or thousands. Write it without a thousands separator, "
                    + "or with more or fewer than three decimals"
            );
        }

        return false;
    }

    private string? FindCurrency(List<Cell> cells)
    {
        string? found = null;
        foreach (var cell in cells.Where(cell => !_layout.Frequency.Contains(cell.Heading)))
        {
            var currency = cell.Number.Currency ?? cell.Heading.Currency;
            found ??= currency;
            if (currency is not null && currency != found)
            {
                throw Error(
                    cell,
                    $"is in {currency}, and an earlier loss is in {found}. Give all in one currency"
                );
            }
        }

        return found;
    }

    private InvalidDataException Error(Cell cell, string fault) =>
        Error(cell.Row, cell.Heading, fault);

    private InvalidDataException Error(TableRow row, Heading heading, string fault) =>
        RegisterLayout.Error(
            _layout.Table,
            row.Line,
            $"'{SafeText.Line(row[heading.Column])}' under '{SafeText.Line(heading.Text)}' {fault}"
        );

    private sealed record Cell(TableRow Row, Heading Heading, WrittenNumber Number);
}
