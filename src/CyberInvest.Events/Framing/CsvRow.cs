using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// Splits one row of a table into cells, as bytes, so that the same code serves a file and a lone
/// message.
/// </summary>
internal static class CsvRow
{
    /// <summary>The text ends inside a quoted cell.</summary>
    public const int Unclosed = -1;

    // The cell has no quotes round it. A stray quote is only text, and cannot swallow later rows.
    private const int NotQuoted = 0;

    // Only short cells lose their no-break spaces, which bounds the recursion that trims them.
    private const int TrimmedCellLimit = 200;

    private const byte Quote = (byte)'"';

    /// <summary>
    /// Gives the row's length without its line end. Cells are trimmed; "-" and its like are empty.
    /// </summary>
    public static int Split(
        Fields fields,
        TextRange text,
        byte delimiter,
        List<TextRange> cells,
        bool quotes = true
    )
    {
        cells.Clear();
        var bytes = fields[text];
        var at = 0;
        while (true)
        {
            while (at < bytes.Length && bytes[at] == ' ')
            {
                at++;
            }

            TextRange cell = default;
            var end = NotQuoted;
            if (quotes && bytes[at..].StartsWith(Quote))
            {
                end = ReadQuoted(fields, text, at, delimiter, out cell);
            }

            if (end == Unclosed)
            {
                return Unclosed;
            }

            if (end == NotQuoted)
            {
                var length = bytes[at..].IndexOfAny(delimiter, (byte)'\n', (byte)'\r');
                end = length < 0 ? bytes.Length : at + length;
                cell = text.Slice(at, end - at);
            }

            // One cell over the limit is enough for the caller to reject the row.
            if (cells.Count <= Limits.Fields)
            {
                cells.Add(Clean(fields, cell));
            }

            if (end == bytes.Length || bytes[end] != delimiter)
            {
                return end;
            }

            at = end + 1;
        }
    }

    /// <summary>As <see cref="Split"/>, but a quote that is never closed is only text.</summary>
    public static int SplitLeniently(
        Fields fields,
        TextRange text,
        byte delimiter,
        List<TextRange> cells
    )
    {
        var length = Split(fields, text, delimiter, cells);
        if (length == Unclosed)
        {
            length = Split(fields, text, delimiter, cells, quotes: false);
        }

        return length;
    }

    // Gives where the cell ends, or Unclosed, or NotQuoted.
    private static int ReadQuoted(
        Fields fields,
        TextRange text,
        int open,
        byte delimiter,
        out TextRange cell
    )
    {
        cell = default;
        var bytes = fields[text];
        var close = IndexOfClosingQuote(bytes, open, out var hasDoubledQuotes);
        if (close < 0)
        {
            return Unclosed;
        }

        var after = bytes[(close + 1)..].TrimStart((byte)' ');
        var endsCell =
            after.IsEmpty || after[0] == delimiter || after[0] is (byte)'\n' or (byte)'\r';
        if (!endsCell)
        {
            return NotQuoted;
        }

        cell = text.Slice(open + 1, close - open - 1);
        if (hasDoubledQuotes)
        {
            cell = UndoubleQuotes(fields, cell);
        }

        return bytes.Length - after.Length;
    }

    private static int IndexOfClosingQuote(
        ReadOnlySpan<byte> bytes,
        int open,
        out bool hasDoubledQuotes
    )
    {
        hasDoubledQuotes = false;
        var at = open + 1;
        while (true)
        {
            var offset = bytes[at..].IndexOf(Quote);
            if (offset < 0)
            {
                return -1;
            }

            at += offset;
            if (!bytes[(at + 1)..].StartsWith(Quote))
            {
                return at;
            }

            hasDoubledQuotes = true;
            at += 2;
        }
    }

    private static TextRange UndoubleQuotes(Fields fields, TextRange cell)
    {
        var bytes = fields[cell];
        var output = fields.Reserve(bytes.Length);
        var length = 0;
        for (var at = 0; at < bytes.Length; at++)
        {
            output[length] = bytes[at];
            length++;
            if (bytes[at] == Quote)
            {
                at++;
            }
        }

        return fields.Commit(length);
    }

    private static TextRange Clean(Fields fields, TextRange cell)
    {
        cell = fields.Trim(cell);
        var bytes = fields[cell];
        if (MeansNoValue(bytes))
        {
            return default;
        }

        // Exports write ="text" to stop Excel from converting the text.
        if (bytes is [(byte)'=', Quote, .., Quote])
        {
            return cell.Slice(2, cell.Length - 3);
        }

        var space = ByteSpans.NoBreakSpace;
        if (cell.Length < TrimmedCellLimit && bytes.StartsWith(space))
        {
            return Clean(fields, cell.Slice(space.Length));
        }

        if (cell.Length < TrimmedCellLimit && bytes.EndsWith(space))
        {
            return Clean(fields, cell.Slice(0, cell.Length - space.Length));
        }

        return cell;
    }

    /// <summary>Going by length spares most cells any comparison.</summary>
    public static bool MeansNoValue(ReadOnlySpan<byte> cell) =>
        cell.Length switch
        {
            1 => cell[0] == '-',
            3 => Ascii.EqualsIgnoreCase(cell, "n/a"u8),
            4 => Ascii.EqualsIgnoreCase(cell, "null"u8),
            7 => cell.SequenceEqual("(empty)"u8),
            _ => false,
        };
}
