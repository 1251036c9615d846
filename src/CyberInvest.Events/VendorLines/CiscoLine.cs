namespace CyberInvest.Events;

/// <summary>
/// Cisco's <c>%ASA-6-113005: text</c>, as the fields <c>cisco_message_id</c> and <c>text</c>. The
/// text of FTD's security events is <c>Key: value</c> pairs or JSON, which become fields too.
/// </summary>
internal static class CiscoLine
{
    // Room for a header that a relay has left in front of the tag. Further on, a tag is quoted
    // text.
    private const int MaxTagStart = 80;

    private static ReadOnlySpan<byte> SecurityEvents => "4300"u8;

    public static bool StartsWithTag(ReadOnlySpan<byte> text) =>
        text.StartsWith("%ASA-"u8) || text.StartsWith("%FTD-"u8) || text.StartsWith("%NGIPS-"u8);

    public static bool TryAddFields(TextRange program, TextRange line, Fields fields)
    {
        // The syslog header may have taken the tag for the program's name.
        var tag = program;
        var text = line;
        if (!StartsWithTag(fields[program]))
        {
            var start = fields[line.AtMost(MaxTagStart)].IndexOf((byte)'%');
            if (start < 0 || !StartsWithTag(fields[line][start..]))
            {
                return false;
            }

            text = line.Slice(start);
            tag = Syslog.TakeWord(ref text, fields);
        }

        var tagBytes = fields[tag].TrimEnd((byte)':');
        var idStart = tagBytes.LastIndexOf((byte)'-') + 1;
        var id = tag.Slice(idStart, tagBytes.Length - idStart);
        fields.Add("cisco_message_id"u8, id);
        fields.Add("text"u8, text);
        if (fields[text].StartsWith((byte)'{'))
        {
            // The tag decides what the event is, so broken JSON loses only its details.
            _ = new JsonFlattener(fields, text).Flatten();
        }
        else if (fields[id].StartsWith(SecurityEvents))
        {
            AddPairs(text, fields);
        }

        return true;
    }

    private static void AddPairs(TextRange text, Fields fields)
    {
        while (fields.Count < Limits.Fields)
        {
            var keyLength = KeyLength(fields[text]);
            if (keyLength == 0)
            {
                return;
            }

            var rest = text.Slice(keyLength + ": "u8.Length);
            var valueLength = ValueLength(fields[rest]);
            var value = fields.StripEnclosing(rest.Slice(0, valueLength), '"', '"');
            fields.Add(text.Slice(0, keyLength), value);
            text = rest.Slice(Math.Min(valueLength + ", "u8.Length, rest.Length));
        }
    }

    // A key is one word, or a few as in "Prefilter Policy". Gives 0 when the text starts with none.
    private static int KeyLength(ReadOnlySpan<byte> text)
    {
        var end = text.IndexOfAny((byte)':', (byte)',');
        return end > 0 && text[end..].StartsWith(": "u8) ? end : 0;
    }

    // A value may hold commas, so it runs to a comma that a key follows.
    private static int ValueLength(ReadOnlySpan<byte> text)
    {
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at..].StartsWith(", "u8) && KeyLength(text[(at + 2)..]) > 0)
            {
                return at;
            }
        }

        return text.Length;
    }
}
