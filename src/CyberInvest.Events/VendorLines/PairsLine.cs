using System.Buffers;

namespace CyberInvest.Events;

/// <summary>
/// Pairs written <c>key=value</c> or <c>key="a value"</c>, as by FortiGate and Sophos, and Check
/// Point's <c>[key:"value"; key:"value"]</c> and <c>key=value|key=value</c>.
/// </summary>
internal static class PairsLine
{
    // With fewer, a table's title or a sentence might pass for a record.
    private const int FewestPairsAlone = 3;

    private static readonly SearchValues<byte> KeyBytes = SearchValues.Create(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-/"u8
    );

    public static bool HasShape(ReadOnlySpan<byte> text) =>
        StartsBracket(text)
        || (StartsPair(text) && text.FirstLine().Count((byte)'=') >= FewestPairsAlone);

    /// <summary>Whether the text starts like <c>[key:"</c>.</summary>
    public static bool StartsBracket(ReadOnlySpan<byte> text) =>
        text.StartsWith((byte)'[') && AfterKey(text[1..]).StartsWith(":\""u8);

    public static bool TryAddFields(TextRange line, Fields fields)
    {
        var bytes = fields[line];
        if (StartsPair(bytes))
        {
            if (bytes.ContainsText("|loguid="u8))
            {
                KeyValues.AddPairs(line, (byte)'|', fields, isEscaped: true);
            }
            else
            {
                AddPairs(line, (byte)'=', fields);
            }

            return true;
        }

        // A relay may leave the rest of the first header in front of the bracket.
        var relayed = bytes.IndexOf(" - ["u8);
        if (!StartsBracket(bytes) && relayed >= 0)
        {
            line = line.Slice(relayed + " - "u8.Length);
        }
        else if (bytes.StartsWith("- ["u8))
        {
            line = line.Slice("- "u8.Length);
        }

        if (!StartsBracket(fields[line]))
        {
            return false;
        }

        AddPairs(line.Slice(1), (byte)':', fields);
        return true;
    }

    /// <summary>The length of a quoted value, given the text after its opening quote.</summary>
    public static int QuotedLength(ReadOnlySpan<byte> text)
    {
        var at = 0;
        while (at < text.Length && text[at] != '"')
        {
            at += text[at] == '\\' ? 2 : 1;
        }

        return Math.Min(at, text.Length);
    }

    private static bool StartsPair(ReadOnlySpan<byte> text) => AfterKey(text).StartsWith((byte)'=');

    // Empty when the text starts with no key.
    private static ReadOnlySpan<byte> AfterKey(ReadOnlySpan<byte> text)
    {
        var length = text.IndexOfAnyExcept(KeyBytes);
        return length > 0 ? text[length..] : default;
    }

    // Quoted values are passed over whole, so that an attacker's text cannot forge a pair.
    private static void AddPairs(TextRange text, byte sign, Fields fields)
    {
        var bytes = fields[text];
        var at = 0;
        while (at < bytes.Length && fields.Count < Limits.Fields)
        {
            var keyLength = bytes[at..].IndexOfAnyExcept(KeyBytes);
            if (keyLength < 0)
            {
                return;
            }

            var key = text.Slice(at, keyLength);
            at += keyLength + 1;
            if (keyLength == 0 || bytes[at - 1] != sign)
            {
                continue;
            }

            var rest = bytes[at..];
            var isQuoted = rest.StartsWith((byte)'"');
            var value = isQuoted
                ? text.Slice(at + 1, QuotedLength(rest[1..]))
                : text.Slice(at, BareLength(rest));
            fields.Add(key, value);
            at = value.End - text.Start + 1;
        }
    }

    // FortiGate's CSV mode puts commas between the pairs.
    private static int BareLength(ReadOnlySpan<byte> text)
    {
        for (var at = 0; at < text.Length; at++)
        {
            var rest = text[(at + 1)..];
            var endsPair = text[at] == ',' && (rest.StartsWith((byte)' ') || StartsPair(rest));
            if (endsPair || text[at] is (byte)' ' or (byte)'\t')
            {
                return at;
            }
        }

        return text.Length;
    }
}
