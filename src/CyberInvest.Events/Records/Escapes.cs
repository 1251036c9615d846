using System.Globalization;
using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// Undoes the backslash escapes of JSON and CEF. One that the format does not define stays as
/// written.
/// </summary>
internal static class Escapes
{
    private const byte Backslash = (byte)'\\';

    // The length of \uXXXX.
    private const int CodeUnitBytes = 6;

    private static ReadOnlySpan<byte> ColourCodeStart => "\e["u8;

    public static TextRange UndoJson(Fields fields, TextRange text) =>
        Undo(fields, text, codes: "nr\\tbf\"/u"u8, meanings: "\n\r\\\t\b\f\"/"u8);

    public static TextRange UndoCef(Fields fields, TextRange text) =>
        Undo(fields, text, codes: "nr\\=|"u8, meanings: "\n\r\\=|"u8);

    /// <summary>Drops the colour codes of a line that was captured from a terminal.</summary>
    public static TextRange RemoveColours(Fields fields, TextRange line)
    {
        var rest = fields[line];
        if (!rest.Contains(ColourCodeStart[0]))
        {
            return line;
        }

        var output = fields.Reserve(rest.Length);
        var length = 0;
        while (!rest.IsEmpty)
        {
            var codeLength = ColourCodeLength(rest);
            if (codeLength > 0)
            {
                rest = rest[codeLength..];
                continue;
            }

            output[length] = rest[0];
            length++;
            rest = rest[1..];
        }

        var plain = fields.Commit(length);
        return fields.Trim(plain);
    }

    // Each code stands for the meaning at the same index. The code u, which has none, starts a
    // UTF-16 code unit.
    private static TextRange Undo(
        Fields fields,
        TextRange text,
        ReadOnlySpan<byte> codes,
        ReadOnlySpan<byte> meanings
    )
    {
        var rest = fields[text];
        if (!rest.Contains(Backslash))
        {
            return text;
        }

        var output = fields.Reserve(rest.Length);
        var length = 0;
        while (true)
        {
            var escape = rest.IndexOf(Backslash);
            if (escape < 0 || escape == rest.Length - 1)
            {
                break;
            }

            rest[..escape].CopyTo(output[length..]);
            length += escape;
            rest = rest[escape..];

            var code = codes.IndexOf(rest[1]);
            if (code >= 0 && code < meanings.Length)
            {
                output[length] = meanings[code];
                length++;
                rest = rest[2..];
            }
            else if (code >= 0 && TryTakeRune(ref rest, out var rune))
            {
                length += rune.EncodeToUtf8(output[length..]);
            }
            else
            {
                output[length] = Backslash;
                length++;
                rest = rest[1..];
            }
        }

        rest.CopyTo(output[length..]);
        return fields.Commit(length + rest.Length);
    }

    // Takes one \uXXXX, or two that make a surrogate pair.
    private static bool TryTakeRune(ref ReadOnlySpan<byte> text, out Rune rune)
    {
        rune = default;
        if (!TryReadCodeUnit(text, out var first))
        {
            return false;
        }

        text = text[CodeUnitBytes..];
        if (TryReadCodeUnit(text, out var second) && Rune.TryCreate(first, second, out rune))
        {
            text = text[CodeUnitBytes..];
        }
        else if (!Rune.TryCreate(first, out rune))
        {
            rune = Rune.ReplacementChar;
        }

        return true;
    }

    private static bool TryReadCodeUnit(ReadOnlySpan<byte> text, out char unit)
    {
        unit = default;
        if (text.Length < CodeUnitBytes || !text.StartsWith("\\u"u8))
        {
            return false;
        }

        var isHex = ushort.TryParse(
            text[2..CodeUnitBytes],
            NumberStyles.AllowHexSpecifier,
            CultureInfo.InvariantCulture,
            out var number
        );
        unit = (char)number;
        return isHex;
    }

    // A code is its start, then digits and separators, then one letter. Gives 0 for anything else.
    private static int ColourCodeLength(ReadOnlySpan<byte> text)
    {
        if (!text.StartsWith(ColourCodeStart))
        {
            return 0;
        }

        var letter = text[ColourCodeStart.Length..].IndexOfAnyExceptInRange((byte)'0', (byte)';');
        return letter < 0 ? 0 : ColourCodeStart.Length + letter + 1;
    }
}
