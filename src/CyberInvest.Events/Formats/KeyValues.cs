using System.Buffers;

namespace CyberInvest.Events;

/// <summary>
/// What CEF and LEEF share: a header of cells between pipes, then key=value pairs.
/// </summary>
internal static class KeyValues
{
    private static readonly SearchValues<byte> KeyBytes = SearchValues.Create(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-[]"u8
    );

    /// <summary>
    /// What follows "CEF:0|" or its like, wherever that is in the line; null when it is nowhere.
    /// </summary>
    public static TextRange? After(ReadOnlySpan<byte> mark, TextRange line, Fields fields)
    {
        var bytes = fields[line];
        var version = bytes.IndexOf(mark) is >= 0 and var at
            ? bytes[(at + mark.Length)..].TrimStart((byte)' ')
            : [];
        return
            version is [>= (byte)'0' and <= (byte)'2', ..]
            && version.IndexOf((byte)'|') is > 0 and < 5 and var pipe
            ? line.Slice(line.Length - version.Length + pipe + 1, version.Length - pipe - 1)
            : null;
    }

    /// <summary>
    /// Takes a cell for each name, as a field. False when the header ends too soon.
    /// </summary>
    public static bool TakeHeader(byte[][] names, ref TextRange rest, Fields fields)
    {
        foreach (var name in names)
        {
            if (TakeCell(ref rest, fields) is not { } cell)
            {
                return false;
            }

            fields.Add(name, cell);
        }

        return true;
    }

    /// <summary>Takes the next cell of the header; null when it has no closing pipe.</summary>
    public static TextRange? TakeCell(ref TextRange rest, Fields fields)
    {
        var bytes = fields[rest];
        for (var at = 0; at < bytes.Length; at += bytes[at] == '\\' ? 2 : 1)
        {
            if (bytes[at] == '|')
            {
                var cell = rest.Slice(0, at);
                rest = rest.Slice(at + 1, rest.Length - at - 1);
                return Escapes.Undo(fields, cell, json: false);
            }
        }

        return null;
    }

    /// <summary>
    /// A value runs to the next delimiter that a key and "=" follow, since senders leave both
    /// unescaped in values.
    /// </summary>
    public static void AddPairs(TextRange text, byte delimiter, Fields fields, bool escaped)
    {
        var bytes = fields[text];
        var key = default(TextRange);
        var start = 0;
        for (
            var at = 0;
            fields.Count < Limits.Fields && bytes[at..].IndexOf((byte)'=') is >= 0 and var ahead;
            at += ahead + 1
        )
        {
            var name = bytes[..(at + ahead)].LastIndexOfAnyExcept(KeyBytes) + 1;
            if (
                name < at + ahead
                && (name == 0 || (name > start && bytes[name - 1] == delimiter) || key.IsEmpty)
            )
            {
                Add(key, text.Slice(start, Math.Max(name - 1 - start, 0)));
                key = text.Slice(name, at + ahead - name);
                start = at + ahead + 1;
            }
        }

        Add(key, text.Slice(start, bytes[start..].TrimEnd(delimiter).Length));

        void Add(TextRange name, TextRange value) =>
            _ = name.IsEmpty
                ? value
                : fields.Add(
                    name,
                    escaped
                        ? Escapes.Undo(fields, fields.Trim(value), json: false)
                        : fields.Trim(value)
                );
    }

    /// <summary>
    /// Takes the record's own time, unless the syslog header's is the only one with a year.
    /// </summary>
    public static bool TakeTime(FieldName name, ParsedRecord record)
    {
        var text = record.Time;
        var field = record.TimeField;
        var header = record.Timestamp;
        var found = record.TimeFrom(name);
        if (found && record.HasTime && !record.Timestamp.HasYear && header.HasYear)
        {
            record.SetTime(text, field!, header);
            return false;
        }

        return found && !record.TimeIsFinal;
    }
}
