using System.Buffers;
using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// Decides from a document's first rows whether it is a table, and finds its delimiter and its
/// header below any titles.
/// </summary>
internal sealed class HeaderSearch(Fields fields, string? timeField)
{
    private const int RowsSeen = 50;

    private static readonly SearchValues<byte> WordEnds = SearchValues.Create(" ,;\t|\r\n"u8);

    private readonly List<TextRange> _cells = [];

    /// <summary>Whether the last table found has times in its first rows.</summary>
    public bool FoundTimes { get; private set; }

    /// <summary>Whether the last table found has a heading that sounds like a time's.</summary>
    public bool FoundTimeName { get; private set; }

    /// <summary>Whether the line is JSON or a log line, whatever delimiters it may hold.</summary>
    public static bool IsLogLine(ReadOnlySpan<byte> line)
    {
        if (
            DocumentReader.IsJson(line)
            || Syslog.AfterPriority(line) > 0
            || line.StartsWith("CEF:"u8)
            || line.StartsWith("LEEF:"u8)
            || line.StartsWith("#separator"u8)
            || line.StartsWith("#fields"u8)
        )
        {
            return true;
        }

        var length = TimeParser.ReadStart(line, out _);
        var rest = line[length..].TrimStart((byte)' ');
        return length > 0
            && line[length..] is [(byte)' ', ..]
            && rest.IndexOfAny(WordEnds) is > 0 and var end
            && (rest[end] == ' ' || rest.StartsWith("CEF:"u8) || rest.StartsWith("LEEF:"u8));
    }

    /// <summary>
    /// The header and how many bytes it and the titles take up; null when this is no table.
    /// </summary>
    public (TableHeader Header, int Length)? Find(TextRange text, bool mustBeTable)
    {
        (TableHeader, int)? best = null;
        var bestScore = mustBeTable ? 0 : 9;
        foreach (var delimiter in ",;\t|"u8)
        {
            var rows = Rows(text, delimiter);
            for (var index = 0; index < rows.Count; index++)
            {
                var row = rows[index];
                if (Score(rows, index) is var score && score > bestScore)
                {
                    var line = row.IsDated
                        ? new string((char)delimiter, row.Width - 1)
                        : fields.Decode(text.Slice(row.Start, row.End - row.Start));
                    bestScore = score;
                    best = (new(line, delimiter), row.IsDated ? row.Start : row.End);
                    FoundTimes = score >= 100;
                    FoundTimeName = !row.IsDated && row.TimeName > 0;
                }
            }
        }

        return best;
    }

    /// <summary>Whether one of the cells is plainly the name of a time column.</summary>
    public bool NamesTime(List<TextRange> cells, string? found)
    {
        foreach (var cell in cells)
        {
            if (
                cell.Length is > 0 and < 80
                && !char.IsAsciiDigit((char)fields[cell][0])
                && FieldName.Hash(FieldName.Root, fields[cell]) is var path
                && (
                    TimeFieldSearch.Usual.Hashes.Contains(path)
                    || Same(cell, timeField)
                    || Same(cell, found)
                )
            )
            {
                return true;
            }
        }

        return false;
    }

    private bool Same(TextRange cell, string? name) =>
        name is not null && Ascii.EqualsIgnoreCase(fields[cell], name);

    // A header has no time in it, is as wide as the rows below, and fills more cells than a title
    // does. The score is 200 and up with dated rows of its width below it, 100 with other dated
    // rows, 10 or 20 when it only looks the part, and else under 10.
    private static int Score(List<Row> rows, int index)
    {
        var row = rows[index];
        var below = rows[(index + 1)..];
        if (row.IsDated)
        {
            // A table with no header; unless each line is just a date with a comma in it.
            var alike = rows.Count(other => other.IsDated && other.Width == row.Width);
            return index == 0 && row is { Width: > 1, IsOneDate: false } && 2 * alike > rows.Count
                ? 150 + row.Width
                : 0;
        }

        // Once records have begun, a row with no time is a bad record. So is one that starts like a
        // date.
        if (
            rows[..index].Count(above => above.IsDated && above.Filled >= row.Filled) > row.TimeName
            || row is { IsNumber: true, TimeName: 0 }
        )
        {
            return 0;
        }

        var dated = below.FindAll(other => other.IsDated);
        var fit =
            dated.Exists(other => other.Width == row.Width)
                ? (index > 0 && rows[index - 1].IsDated ? 199 : 200)
            : dated.Count > 0 && row.Width > 1 ? 100
            : row.TimeName > 0
            && row.Filled > 1
            && (below.Count == 0 ? !row.IsProse : below[0].Width == row.Width)
                ? 20
            : row.TimeName == 2
            || (
                row.Width > 1
                && below.Count > 0
                && below.TrueForAll(other => other.Width == row.Width)
            )
                ? 10
            : 0;
        return fit + Math.Min(row.Filled, fit == 0 ? 8 : 90) + (fit == 0 ? 0 : row.TimeName * 2);
    }

    private List<Row> Rows(TextRange text, byte delimiter)
    {
        var rows = new List<Row>();
        for (int at = 0, length; rows.Count < RowsSeen && at < text.Length; at += length + 1)
        {
            var rest = text.Slice(at, text.Length - at);
            if (IsLogLine(fields[rest]))
            {
                return rows.Exists(row => row.IsDated) ? rows : [];
            }

            length = CsvRow.Split(fields, rest, delimiter, _cells) is >= 0 and var whole
                ? whole
                : CsvRow.Split(fields, rest, delimiter, _cells, false);
            if (_cells.Count(cell => !cell.IsEmpty) is > 0 and var filled)
            {
                var timeName =
                    NamesTime(_cells, null) ? 2
                    : _cells.Exists(cell =>
                        cell.Length < 60 && TimeFieldSearch.SoundsLikeTime(fields.Decode(cell))
                    )
                        ? 1
                    : 0;
                var line = fields[rest][..length];
                var isOneDate = TimeParser.TryParse(line, out _);
                var isDated =
                    isOneDate || _cells.Exists(cell => TimeParser.TryParse(fields[cell], out _));
                rows.Add(
                    new(at, at + length, _cells.Count, filled, timeName, isDated, isOneDate)
                    {
                        IsNumber = char.IsAsciiDigit((char)line[0]),
                        IsProse = line.IndexOf([delimiter, (byte)' ']) >= 0,
                    }
                );
            }
        }

        return rows;
    }

    /// <summary>
    /// TimeName is 2 when a cell is the name of a time column, and 1 when one only sounds like it.
    /// </summary>
    private sealed record Row(
        int Start,
        int End,
        int Width,
        int Filled,
        int TimeName,
        bool IsDated,
        bool IsOneDate
    )
    {
        public bool IsNumber { get; init; }

        public bool IsProse { get; init; }
    }
}
