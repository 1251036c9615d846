using System.Buffers;

namespace CyberInvest.Events;

/// <summary>
/// What CEF and LEEF share: a header of cells between pipes, then key=value pairs.
/// </summary>
internal static class KeyValues
{
    // A version is written like 0 or 2.0.
    private const int MaxVersionLength = 4;

    private static readonly SearchValues<byte> KeyBytes = SearchValues.Create(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-[]"u8
    );

    /// <summary>Whether the text starts as a CEF or LEEF record does.</summary>
    public static bool StartsRecord(ReadOnlySpan<byte> text) =>
        text.StartsWith("CEF:"u8) || text.StartsWith("LEEF:"u8);

    /// <summary>Finds what follows "CEF:0|" or its like, wherever that is in the line.</summary>
    public static bool TryFindHeader(
        ReadOnlySpan<byte> prefix,
        TextRange line,
        Fields fields,
        out TextRange rest
    )
    {
        rest = default;
        var bytes = fields[line];
        var at = bytes.IndexOf(prefix);
        if (at < 0)
        {
            return false;
        }

        var fromVersion = bytes[(at + prefix.Length)..].TrimStart((byte)' ');
        var pipe = fromVersion.IndexOf((byte)'|');
        if (!fromVersion.StartsWithAny("012"u8) || pipe is < 0 or > MaxVersionLength)
        {
            return false;
        }

        var versionStart = line.Length - fromVersion.Length;
        rest = line.Slice(versionStart + pipe + 1);
        return true;
    }

    /// <summary>
    /// Takes a cell for each name, as a field. False when the header ends too soon.
    /// </summary>
    public static bool TryTakeHeader(byte[][] names, ref TextRange rest, Fields fields)
    {
        foreach (var name in names)
        {
            if (!TryTakeCell(ref rest, fields, out var cell))
            {
                return false;
            }

            fields.Add(name, cell);
        }

        return true;
    }

    /// <summary>Takes the next cell of the header. False when it has no closing pipe.</summary>
    public static bool TryTakeCell(ref TextRange rest, Fields fields, out TextRange cell)
    {
        var bytes = fields[rest];
        for (var at = 0; at < bytes.Length; at++)
        {
            if (bytes[at] == '\\')
            {
                at++;
            }
            else if (bytes[at] == '|')
            {
                cell = Escapes.UndoCef(fields, rest.Slice(0, at));
                rest = rest.Slice(at + 1);
                return true;
            }
        }

        cell = default;
        return false;
    }

    /// <summary>
    /// A value runs to the next delimiter that a key and "=" follow, since senders leave both
    /// unescaped in values.
    /// </summary>
    public static void AddPairs(TextRange text, byte delimiter, Fields fields, bool isEscaped)
    {
        var bytes = fields[text];
        TextRange key = default;
        var valueStart = 0;
        var searchFrom = 0;
        while (fields.Count < Limits.Fields)
        {
            var offset = bytes[searchFrom..].IndexOf((byte)'=');
            if (offset < 0)
            {
                break;
            }

            var equalsSign = searchFrom + offset;
            searchFrom = equalsSign + 1;

            var keyStart = bytes[..equalsSign].LastIndexOfAnyExcept(KeyBytes) + 1;
            var followsDelimiter = keyStart > valueStart && bytes[keyStart - 1] == delimiter;
            var startsPair = keyStart < equalsSign && (key.IsEmpty || followsDelimiter);
            if (startsPair)
            {
                var valueLength = Math.Max(keyStart - 1 - valueStart, 0);
                AddPair(key, text.Slice(valueStart, valueLength), fields, isEscaped);
                key = text.Slice(keyStart, equalsSign - keyStart);
                valueStart = equalsSign + 1;
            }
        }

        var lastLength = bytes[valueStart..].TrimEnd(delimiter).Length;
        AddPair(key, text.Slice(valueStart, lastLength), fields, isEscaped);
    }

    /// <summary>
    /// Takes the record's own time, unless the syslog header's is the only one with a year.
    /// </summary>
    public static bool TryTakeTime(FieldName name, ParsedRecord record)
    {
        var headerText = record.Time;
        var headerField = record.TimeField;
        var headerStamp = record.Timestamp;
        if (!record.TimeFrom(name))
        {
            return false;
        }

        if (record.HasTime && !record.Timestamp.HasYear && headerStamp.HasYear)
        {
            record.SetTime(headerText, headerField!, headerStamp);
            return false;
        }

        return !record.TimeIsFinal;
    }

    private static void AddPair(TextRange key, TextRange value, Fields fields, bool isEscaped)
    {
        if (key.IsEmpty)
        {
            return;
        }

        value = fields.Trim(value);
        if (isEscaped)
        {
            value = Escapes.UndoCef(fields, value);
        }

        fields.Add(key, value);
    }
}
