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
        for (var at = 0; ; at++)
        {
            while (at < bytes.Length && bytes[at] == ' ')
            {
                at++;
            }

            var cell = default(TextRange);
            var end =
                quotes && bytes[at..] is [(byte)'"', ..]
                    ? Quoted(fields, text, at, delimiter, out cell)
                    : 0;
            if (end == Unclosed)
            {
                return Unclosed;
            }

            if (end == 0)
            {
                end = bytes[at..].IndexOfAny(delimiter, (byte)'\n', (byte)'\r')
                    is >= 0
                        and var length
                    ? at + length
                    : bytes.Length;
                cell = text.Slice(at, end - at);
            }

            if (cells.Count <= Limits.Fields)
            {
                cells.Add(Clean(fields, cell));
            }

            if ((at = end) == bytes.Length || bytes[at] != delimiter)
            {
                return at;
            }
        }
    }

    // Gives where the cell ends, or 0 when the quote was only part of its text: that way a stray
    // one cannot swallow the next rows.
    private static int Quoted(
        Fields fields,
        TextRange text,
        int open,
        byte delimiter,
        out TextRange cell
    )
    {
        var bytes = fields[text];
        var close = open + 1;
        var doubled = false;
        cell = default;
        for (; ; close += 2, doubled = true)
        {
            var ahead = bytes[close..].IndexOf((byte)'"');
            if (ahead < 0)
            {
                return Unclosed;
            }

            if (bytes[((close += ahead) + 1)..] is not [(byte)'"', ..])
            {
                break;
            }
        }

        var end = bytes.Length - bytes[(close + 1)..].TrimStart((byte)' ').Length;
        if (
            end < bytes.Length
            && bytes[end] != delimiter
            && bytes[end] is not ((byte)'\n' or (byte)'\r')
        )
        {
            return 0;
        }

        cell = text.Slice(open + 1, close - open - 1);
        if (doubled)
        {
            var room = fields.Room(cell.Length);
            var length = 0;
            for (var at = open + 1; at < close; at += bytes[at] == '"' ? 2 : 1)
            {
                room[length++] = bytes[at];
            }

            cell = fields.Kept(length);
        }

        return end;
    }

    private static TextRange Clean(Fields fields, TextRange cell)
    {
        cell = fields.Trim(cell);
        var bytes = fields[cell];
        return bytes switch
        {
            [(byte)'-'] or [(byte)'N' or (byte)'n', (byte)'/', (byte)'A' or (byte)'a'] => default,
            { Length: 4 or 7 }
                when Ascii.EqualsIgnoreCase(bytes, "null"u8) || bytes.SequenceEqual("(empty)"u8) =>
                default,
            [(byte)'=', (byte)'"', .., (byte)'"'] => cell.Slice(2, cell.Length - 3),
            [0xC2, 0xA0, ..] when cell.Length < 200 => Clean(
                fields,
                cell.Slice(2, cell.Length - 2)
            ),
            [.., 0xC2, 0xA0] when cell.Length < 200 => Clean(
                fields,
                cell.Slice(0, cell.Length - 2)
            ),
            _ => cell,
        };
    }
}
