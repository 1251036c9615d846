namespace CyberInvest.Events;

/// <summary>
/// ModSecurity's message in an Apache or nginx error log. Its <c>[key "value"]</c> pairs become
/// fields, beside <c>modsecurity</c> for the text and <c>client</c> for the sender's address.
/// </summary>
internal static class ModSecurityLine
{
    // The longest key in use is unique_id.
    private const int MaxKeyLength = 16;

    private static ReadOnlySpan<byte> Marker => "ModSecurity: "u8;

    public static bool TryAddFields(TextRange line, Fields fields)
    {
        var start = fields[line].IndexOf(Marker);
        if (start < 0)
        {
            return false;
        }

        var text = line.Slice(start + Marker.Length);
        fields.Add("modsecurity"u8, text);
        var tail = AddPairs(text, fields);

        // Apache names the client before the message, and nginx after the pairs.
        var client = ValueAfter("[client "u8, line.Slice(0, start), fields, isLast: true);
        fields.Add("client"u8, client.Or(ValueAfter(", client: "u8, tail, fields, isLast: false)));
        return true;
    }

    // Gives the text after the last pair.
    private static TextRange AddPairs(TextRange text, Fields fields)
    {
        var bytes = fields[text];

        // The text before the rule's file quotes the request, which could forge a pair.
        var at = Math.Max(bytes.IndexOf("[file \""u8), 0);
        var end = 0;
        while (fields.Count < Limits.Fields)
        {
            var open = bytes[at..].IndexOf((byte)'[');
            if (open < 0)
            {
                break;
            }

            at += open + 1;
            var keyLength = bytes[at..Math.Min(at + MaxKeyLength, bytes.Length)].IndexOf(" \""u8);
            if (keyLength <= 0)
            {
                continue;
            }

            var valueStart = at + keyLength + " \""u8.Length;
            var value = text.Slice(valueStart, PairsLine.QuotedLength(bytes[valueStart..]));
            fields.Add(text.Slice(at, keyLength), value);
            at = valueStart + value.Length;
            end = at;
            if (bytes[at..].StartsWith("\"], client: "u8))
            {
                break;
            }
        }

        return text.Slice(end);
    }

    private static TextRange ValueAfter(
        ReadOnlySpan<byte> label,
        TextRange text,
        Fields fields,
        bool isLast
    )
    {
        var bytes = fields[text];
        var at = isLast ? bytes.LastIndexOf(label) : bytes.IndexOf(label);
        if (at < 0)
        {
            return default;
        }

        var value = text.Slice(at + label.Length);
        var length = fields[value].IndexOfAny("], "u8);
        return length < 0 ? value : value.Slice(0, length);
    }
}
