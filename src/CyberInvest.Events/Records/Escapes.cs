using System.Globalization;
using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// Undoes the backslash escapes of JSON and CEF. One that the format does not define stays as
/// written.
/// </summary>
internal static class Escapes
{
    public static TextRange Undo(Fields fields, TextRange text, bool json)
    {
        var rest = fields[text];
        if (!rest.Contains((byte)'\\'))
        {
            return text;
        }

        var room = fields.Room(rest.Length);
        var codes = json ? "nr\\tbf\"/"u8 : "nr\\=|"u8;
        var meanings = json ? "\n\r\\\t\b\f\"/"u8 : "\n\r\\=|"u8;
        var length = 0;
        for (int at; (at = rest.IndexOf((byte)'\\')) >= 0 && at + 1 < rest.Length; )
        {
            rest[..at].CopyTo(room[length..]);
            length += at;
            rest = rest[at..];
            if (json && Unit(rest) is { } unit)
            {
                var paired = Rune.TryCreate(unit, Unit(rest[6..]) ?? '\0', out var rune);
                length += (
                    paired || Rune.TryCreate(unit, out rune) ? rune : Rune.ReplacementChar
                ).EncodeToUtf8(room[length..]);
                rest = rest[(paired ? 12 : 6)..];
            }
            else
            {
                var code = codes.IndexOf(rest[1]);
                room[length++] = code < 0 ? (byte)'\\' : meanings[code];
                rest = rest[(code < 0 ? 1 : 2)..];
            }
        }

        rest.CopyTo(room[length..]);
        return fields.Kept(length + rest.Length);
    }

    /// <summary>Drops the colour codes of a line that was captured from a terminal.</summary>
    public static TextRange Uncoloured(Fields fields, TextRange line)
    {
        var rest = fields[line];
        if (!rest.Contains((byte)0x1B))
        {
            return line;
        }

        var room = fields.Room(rest.Length);
        var length = 0;
        while (!rest.IsEmpty)
        {
            var code = rest.StartsWith("\e["u8)
                ? rest[2..].IndexOfAnyExceptInRange((byte)'0', (byte)';')
                : -1;
            room[length] = rest[0];
            length += code < 0 ? 1 : 0;
            rest = rest[(code < 0 ? 1 : code + 3)..];
        }

        return fields.Trim(fields.Kept(length));
    }

    private static char? Unit(ReadOnlySpan<byte> text) =>
        text.Length >= 6
        && text.StartsWith("\\u"u8)
        && ushort.TryParse(
            text[2..6],
            NumberStyles.AllowHexSpecifier,
            CultureInfo.InvariantCulture,
            out var unit
        )
            ? (char)unit
            : null;
}
