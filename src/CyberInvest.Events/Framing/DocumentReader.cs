namespace CyberInvest.Events;

/// <summary>
/// Cuts a file or a message into records: JSON values, rows under a header, or lines.
/// </summary>
internal sealed class DocumentReader(RecordParser parser, ReadOptions options, ReaderMemory memory)
{
    public static readonly string TooLong =
        $"the record is longer than {Limits.RecordBytes >> 20} MiB, or has over {Limits.Fields:N0} fields";

    private readonly Fields _fields = parser.Fields;
    private readonly JsonRecords _json = new(parser);
    private readonly HeaderSearch _search = new(parser.Fields, options.TimeField);
    private readonly bool _mustBeTable = options.Format?.ToUpperInvariant() is "CSV" or "TSV";
    private readonly List<TextRange> _cells = [];
    private int _lastDigits;

    public TableHeader? Header { get; private set; } =
        memory.Header is null ? null : new(memory.Header, memory.Delimiter);

    public string Layout { get; private set; } = "text";

    /// <summary>What was passed over in a file without being a record.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>
    /// A bracket starts a list only before a value or an epoch: log lines may start with one too.
    /// </summary>
    public static bool IsJson(ReadOnlySpan<byte> text)
    {
        if (text is not [(byte)'{' or (byte)'[', ..])
        {
            return false;
        }

        var inside = text[1..].TrimStart(" \t\r\n"u8);
        var digits = text[0] == '[' ? inside.IndexOfAnyExceptInRange((byte)'0', (byte)'9') : 0;
        return inside.IsEmpty
            || (text[0] == '{' ? "\"}'"u8 : "\"{[]"u8).Contains(inside[0])
            || (digits >= 9 && ",\r\n"u8.Contains(inside[digits]));
    }

    public void Read(ByteWindow window)
    {
        if (
            window.SkipBlank(spaces: false)
            && !HeaderSearch.IsLogLine(window.Span.TrimStart((byte)' '))
        )
        {
            FindHeader(window);
        }

        ReadRecords(window);
    }

    /// <summary>
    /// Of several sheets, which have a <paramref name="name"/>, those with no time column are
    /// passed over.
    /// </summary>
    public void ReadSheet(ByteWindow window, string? name)
    {
        Header = null;
        var isTable = window.SkipBlank(spaces: false) && FindHeader(window);
        if (name is not null)
        {
            isTable = isTable && _search.FoundTimes;
            Notes.Add(
                isTable
                    ? $"read the sheet '{name}'"
                    : $"passed over the sheet '{name}', which has no column of times"
            );
        }

        if (isTable || name is null)
        {
            ReadRecords(window);
        }

        Layout = "xlsx";
    }

    private bool FindHeader(ByteWindow window)
    {
        _fields.Reset(window.Bytes);
        var text = window.Text with { Length = Math.Min(window.Text.Length, 1 << 18) };

        // Under an earlier message's header, a message is more rows, unless it is a table of
        // another shape.
        var firstLine = window.Span.IndexOf((byte)'\n') is >= 0 and var end
            ? window.Span[..end]
            : window.Span;
        if (
            (Header is not null && firstLine.Contains(Header.Delimiter))
            || _search.Find(text, _mustBeTable) is not var (header, length)
            || (Header is not null && !(_search.FoundTimes && _search.FoundTimeName))
        )
        {
            return false;
        }

        var titles = window.Span[..length].Count((byte)'\n') - header.Line.Count('\n');
        if (titles > 0 && !window.IsMessage)
        {
            Notes.Add(
                $"the header is on line {window.Line + titles}; the lines above it are not records"
            );
        }

        Header = header;
        window.Advance(length);
        return true;
    }

    private void ReadRecords(ByteWindow window)
    {
        while (window.SkipBlank(spaces: Header is null))
        {
            if (window.Span.Length < 64)
            {
                window.More();
            }

            if (
                IsJson(window.Span) && (Header is null || window.Span[0] == '{' || window.IsMessage)
            )
            {
                Layout = "json";
                _json.Read(window);
            }
            else if (window.LineLength() is var length && length < 0)
            {
                parser.SetAside(window.Line, ReadingKind.Rejected, TooLong);
                window.SkipLine();
            }
            else
            {
                _fields.Reset(window.Bytes);
                window.Advance(ReadLine(window, length));
            }
        }
    }

    private int ReadLine(ByteWindow window, int length)
    {
        var line = _fields.Trim(window.Text with { Length = length });
        var bytes = _fields[line];
        WatchForLostDigits(window, line);
        if (
            (bytes is [(byte)'#', ..] && Header?.IsZeek != false)
            || bytes.StartsWith("#separator"u8)
        )
        {
            Header =
                bytes.StartsWith("#fields"u8) && bytes.Length > 7
                    ? new(_fields.Decode(line), bytes[7])
                    : Header;
        }
        else if (Header is not null && !(window.IsMessage && HeaderSearch.IsLogLine(_fields[line])))
        {
            Layout = Header.Delimiter == '\t' ? "tsv" : "csv";
            return ReadRow(window, Header, length);
        }
        else if (!line.IsEmpty && !(bytes.StartsWith("-- "u8) && bytes.EndsWith(" --"u8)))
        {
            // The lines between dashes are journalctl's own headings.
            parser.ReadLine(window.Line, line);
        }

        return length;
    }

    // A year or an epoch that lost digits is still a time, but years off. It shows as a shorter
    // number than the line before ended in.
    private void WatchForLostDigits(ByteWindow window, TextRange line)
    {
        var digits =
            line.Length - 1 - _fields[line].LastIndexOfAnyExceptInRange((byte)'0', (byte)'9');
        var end = line.Start + line.Length;
        var isCut =
            !window.IsMessage
            && end == window.Start + window.Span.Length
            && _lastDigits >= 4
            && digits < _lastDigits;
        parser.CutAt = isCut ? end : -1;
        _lastDigits = digits;
    }

    private int ReadRow(ByteWindow window, TableHeader header, int lineLength)
    {
        int length;
        do
        {
            _fields.Reset(window.Bytes);
            length = CsvRow.Split(
                _fields,
                window.Text,
                header.Delimiter,
                _cells,
                quotes: !header.IsZeek
            );
        } while ((length == CsvRow.Unclosed || length == window.Span.Length) && window.More());

        var filled = _cells.FindLastIndex(cell => !cell.IsEmpty) + 1;
        var fault =
            length == CsvRow.Unclosed ? "a quote is opened and never closed"
            : length >= Limits.RecordBytes || _cells.Count > Limits.Fields ? TooLong
            : filled > 0
            && _cells.Count < header.Width
            && length == window.Span.Length
            && !window.IsMessage
                ? RecordParser.CutShort
            : null;
        if (
            fault is null
            && !header.IsZeek
            && _search.NamesTime(_cells, parser.FoundTimeField)
            && !_cells.Exists(cell => TimeParser.TryParse(_fields[cell], out _))
        )
        {
            // Exports joined end to end each bring their header.
            Header = new(_fields.Decode(window.Text with { Length = length }), header.Delimiter);
        }
        else if (fault is not null || filled > header.Width)
        {
            fault ??=
                $"the row has {filled} cells and the header {header.Width}; put quotes round cells that hold the delimiter";
            parser.SetAside(window.Line, ReadingKind.Rejected, fault);
        }
        else if (filled > 0)
        {
            header.Name(_cells, _fields);
            parser.ReadFields(window.Line, parser.Recognise(), header.Utc);
        }

        return length == CsvRow.Unclosed ? lineLength : length;
    }
}
