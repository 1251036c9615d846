using System.Text;

namespace CyberInvest.Events;

/// <summary>The names of a table's columns.</summary>
internal sealed class TableHeader
{
    private const string ZeekMark = "#fields";

    private readonly byte[] _names;
    private readonly (ulong Path, TextRange Name)[] _columns;

    public TableHeader(string line, byte delimiter)
    {
        Line = line;
        Delimiter = delimiter;
        IsZeek = line.StartsWith(ZeekMark, StringComparison.Ordinal);
        var fields = new Fields();
        var cells = new List<TextRange>();
        var bytes = Encoding.UTF8.GetBytes(line);
        fields.Reset(bytes);
        if (CsvRow.Split(fields, new(0, bytes.Length), delimiter, cells) == CsvRow.Unclosed)
        {
            CsvRow.Split(fields, new(0, bytes.Length), delimiter, cells, quotes: false);
        }

        var names = new List<byte>();
        var utc = new List<string>();
        var columns = new List<(ulong, TextRange)>();
        foreach (var cell in cells.Skip(IsZeek ? 1 : 0))
        {
            var name = string.Join(
                    ' ',
                    fields.Decode(cell).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                )
                .TrimStart('#', ' ');
            var isUtc =
                name.Contains("UTC", StringComparison.OrdinalIgnoreCase)
                && !name.AsSpan().ContainsAny('+', '-');
            name = name == "" ? $"column{columns.Count + 1}" : FieldName.Plain(name);
            utc.AddRange(isUtc ? [name] : []);
            var encoded = Encoding.UTF8.GetBytes(name);
            columns.Add(
                (FieldName.Hash(FieldName.Root, encoded), new(names.Count, encoded.Length))
            );
            names.AddRange(encoded);
        }

        _names = [.. names];
        _columns = [.. columns];
        Utc = utc.Count == 0 ? null : new([.. utc]);
    }

    public string Line { get; }

    public byte Delimiter { get; }

    /// <summary>Zeek's tables have no quoting, and comment lines.</summary>
    public bool IsZeek { get; }

    public int Width => _columns.Length;

    /// <summary>The columns whose heading says that their times are UTC.</summary>
    public FieldName? Utc { get; }

    public void Name(List<TextRange> cells, Fields fields)
    {
        // Missing cells are empty; but short rows under a vast header must not cost its whole
        // width.
        var width = Math.Min(Width, cells.Count + 256);
        var names = fields.Keep(
            _names.AsSpan(0, width == Width ? _names.Length : _columns[width].Name.Start)
        );
        fields.IsRow = true;
        for (var column = 0; column < width; column++)
        {
            var (path, name) = _columns[column];
            fields.Add(
                path,
                new(
                    names.Slice(name.Start, name.Length),
                    column < cells.Count ? cells[column] : default,
                    -1,
                    FieldKind.Value
                )
            );
        }
    }
}
