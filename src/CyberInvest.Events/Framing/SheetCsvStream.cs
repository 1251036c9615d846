using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace CyberInvest.Events;

/// <summary>The current sheet of a workbook, as CSV.</summary>
internal sealed class SheetCsvStream(IExcelDataReader rows) : ForwardStream
{
    // Excel's calendar starts here, so an earlier date is a cell with only a time of day.
    private const int FirstExcelYear = 1900;

    // From here up .NET would write an exponent, and an epoch would no longer read as a time.
    private const double SmallestWithExponent = 1e15;

    private ReadOnlyMemory<byte> _unread;

    protected override int Fill(Span<byte> buffer)
    {
        if (_unread.IsEmpty)
        {
            _unread = Workbook.TranslateErrors(ReadRow);
        }

        var count = Math.Min(buffer.Length, _unread.Length);
        _unread.Span[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    private static string Format(object? value)
    {
        var invariant = CultureInfo.InvariantCulture;
        return value switch
        {
            DateTime time => time.ToString(PatternFor(time), invariant),
            double number when Math.Abs(number) >= SmallestWithExponent => number.ToString(
                "F0",
                invariant
            ),
            double number => number.ToString("R", invariant),
            _ => Convert.ToString(value, invariant) ?? "",
        };
    }

    private static string PatternFor(DateTime time)
    {
        if (time.Year < FirstExcelYear)
        {
            return "HH:mm:ss.FFF";
        }

        return time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF";
    }

    private byte[] ReadRow()
    {
        if (!rows.Read())
        {
            return [];
        }

        var cells = Enumerable.Range(0, rows.FieldCount).Select(QuotedCell);
        return Encoding.UTF8.GetBytes(string.Join(',', cells) + "\n");
    }

    // Line ends in cells become spaces, so that a line's number is its row's.
    private string QuotedCell(int column)
    {
        var text = Format(rows.GetValue(column)).Replace("\"", "\"\"").ReplaceLineEndings(" ");
        return $"\"{text}\"";
    }
}
