namespace CyberInvest.Events;

/// <summary>
/// Reads the JSON value at the start of a window: one record, a list of them, or a document with
/// such a list under a key.
/// </summary>
internal sealed class JsonRecords(RecordParser parser)
{
    private const string Broken = "the JSON is broken or cut short";

    private readonly Fields _fields = parser.Fields;

    // The column names of a document whose records are lists of values.
    private string[]? _columns;

    public void Read(ByteWindow window)
    {
        _columns = null;
        if (window.Span[0] == '[')
        {
            ReadList(window, 0);
        }
        else
        {
            ReadValue(window, 0);
        }

        // Records copied out of a list keep their commas.
        if (window.Span is [(byte)',', ..])
        {
            window.Advance(1);
        }
    }

    private bool ReadList(ByteWindow window, int depth)
    {
        window.Advance(1);
        while (window.SkipBlank(spaces: true))
        {
            var next = window.Span[0];
            if (next is (byte)',' or (byte)']')
            {
                window.Advance(1);
                if (next == ']')
                {
                    return true;
                }
            }
            else if (!ReadValue(window, depth + 1) && !window.SkipBlank(spaces: true))
            {
                return false;
            }
        }

        parser.SetAside(
            window.Line,
            ReadingKind.Rejected,
            "the JSON list is cut short: records may be missing"
        );
        return false;
    }

    private bool ReadValue(ByteWindow window, int depth)
    {
        int length;
        do
        {
            _fields.Reset(window.Bytes);
            length = new JsonFlattener(
                _fields,
                window.Text with
                {
                    Length = Math.Min(window.Text.Length, Limits.RecordBytes),
                }
            ).Flatten();
        } while (length == JsonFlattener.Unfinished && window.More());

        var isObject = window.Span[0] == '{';
        var format = isObject ? parser.Recognise() : null;
        if (
            isObject
            && format is null
            && length != JsonFlattener.TooDeep
            && depth < 3
            && FindList(depth, out var doubt) is >= 0 and var list
        )
        {
            if (doubt is null)
            {
                return ReadDocument(window, list, depth);
            }

            parser.SetAside(window.Line, ReadingKind.Rejected, doubt, doubtsFile: true);
            window.Advance(length > 0 ? length : window.Span.Length);
            return false;
        }

        if (length < 0)
        {
            var isLong =
                length == JsonFlattener.TooManyFields
                || (length == JsonFlattener.Unfinished && window.IsFull);
            var reason =
                isLong ? DocumentReader.TooLong
                : length == JsonFlattener.TooDeep ? $"the JSON is nested over {Limits.Nesting} deep"
                : Broken;
            parser.SetAside(window.Line, ReadingKind.Rejected, reason);
            SkipBroken(
                window,
                inList: depth > 0,
                isLast: length == JsonFlattener.Unfinished && !isLong
            );
            return false;
        }

        if (isObject)
        {
            parser.ReadFields(window.Line, format);
        }
        else if (_fields.At(0).Kind == FieldKind.List)
        {
            RecordList.NameValues(_fields, _columns);
            parser.ReadFields(window.Line, parser.Recognise());
        }
        else
        {
            var text = _fields.At(0).Value;
            _fields.Truncate(0);
            parser.ReadLine(window.Line, _fields.Trim(text));
        }

        window.Advance(length);
        return true;
    }

    private int FindList(int depth, out string? doubt)
    {
        var list = RecordList.Find(_fields, out var rival);
        var named = parser.TimeField;
        var beside = list < 0 || named is not null ? null : RecordList.TimeBeside(_fields, list);
        doubt =
            rival >= 0
                ? $"both '{_fields.NameAt(list)}' and '{_fields.NameAt(rival)}' are lists of records. Take one out, as with jq"
            : beside is not null
                ? $"both '{beside}' and the list '{_fields.NameAt(list)}' hold times. Name the attack's with --time-field"
            : null;
        var isRecord = named is not null
            ? !TimeFieldSearch.Usual.Hashes.Contains(named.Hashes[0]) && _fields.Has(named)
            : beside is not null && (depth > 0 || beside == parser.FoundTimeField);
        return isRecord ? -1 : list;
    }

    private bool ReadDocument(ByteWindow window, int list, int depth)
    {
        var open = 0;
        for (var field = list; field >= 0; field = _fields.At(field).Parent)
        {
            open++;
        }

        _columns = RecordList.Columns(_fields);
        window.Advance(_fields.At(list).Value.Start - window.Start);
        return ReadList(window, depth) && SkipOut(window, open);
    }

    // Passes over what follows the list, up to the end of the document. Only a long document can
    // still hold a second list here.
    private bool SkipOut(ByteWindow window, int open)
    {
        var line = window.Line;
        var skipped = 0L;
        var quoted = false;
        var escaped = false;
        while (open > 0 && (!window.Span.IsEmpty || (window.More() && !window.Span.IsEmpty)))
        {
            var bytes = window.Span;
            var at = 0;
            for (; at < bytes.Length && open > 0; at++)
            {
                quoted ^= bytes[at] == '"' && !escaped;
                escaped = quoted && !escaped && bytes[at] == '\\';
                open +=
                    quoted ? 0
                    : bytes[at] is (byte)'{' or (byte)'[' ? 1
                    : bytes[at] is (byte)'}' or (byte)']' ? -1
                    : 0;
            }

            skipped += at;
            window.Advance(at);
        }

        if (open > 0 || skipped > 1 << 16)
        {
            parser.SetAside(
                line,
                ReadingKind.Rejected,
                open > 0 ? Broken : $"{skipped:N0} bytes after the list of records were not read"
            );
        }

        return open == 0;
    }

    // Goes on at the next record of a batch, or at the next line that is neither the broken
    // record's tail nor indented under it.
    private void SkipBroken(ByteWindow window, bool inList, bool isLast)
    {
        var before = window.Bytes.AsSpan(0, window.Start);
        var indent = before.Length - before.TrimEnd(" \t"u8).Length;
        var line = window.Span[..Math.Min(window.Span.Length, 1 << 16)];
        line = line.IndexOf((byte)'\n') is >= 0 and var end ? line[..end] : line;
        if (line.IndexOf("}{\""u8) is >= 0 and var batch)
        {
            window.Advance(batch + 1);
            return;
        }

        if (
            inList
            && !isLast
            && (line.Length == 1 << 16 || line.IndexOf("},{"u8) >= 0 || line.IndexOf("}, {"u8) >= 0)
        )
        {
            const string Lost =
                "the list has a broken or overlong record, and those after it on the line cannot be told apart. Export it again";
            parser.SetAside(window.Line, ReadingKind.Rejected, Lost, doubtsFile: true);
        }

        do
        {
            window.SkipLine();
            _ = window.Span.Length < 256 && window.More();
        } while (
            window.Span.IndexOfAnyExcept(" \t"u8) is >= 0 and var spaces
            && (
                window.Span[spaces] is (byte)'"' or (byte)'}'
                || (spaces > indent && (inList || !window.Span[spaces..].StartsWith("{\""u8)))
            )
        );
    }
}
