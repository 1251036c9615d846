using System.Text;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace CyberInvest.Model;

/// <summary>
/// One key of a TOML file. The value is a double, string (dates too), bool, list of these, or null
/// for any other kind.
/// </summary>
internal sealed record TomlSetting(string Table, string Key, object? Value, int Line);

/// <summary>
/// A TOML file as a flat list of settings that remember their lines, so that errors can point at
/// them.
/// </summary>
internal static class TomlSettings
{
    // Far more than any settings need, so a larger file is the wrong one.
    private const int MaxBytes = 1 << 20;

    // Decoding leaves U+FFFD for a byte that is not UTF-8. Tomlyn refuses that even in comments,
    // where a legacy code page does no harm, so U+FFFC stands in for it.
    private const char BadByte = '\uFFFD';
    private const char BadByteStandIn = '\uFFFC';
    private const char ByteOrderMark = '\uFEFF';

    /// <summary>
    /// The text of a small file, in UTF-8 or whatever its byte-order mark declares.
    /// </summary>
    public static string ReadText(string path)
    {
        using var reader = new StreamReader(
            path,
            Encoding.UTF8,
            detectEncodingFromByteOrderMarks: true
        );
        var stream = reader.BaseStream;
        var mostCharacters = stream.CanSeek ? Math.Min(stream.Length, MaxBytes) : MaxBytes;

        // One character more shows whether the file goes on.
        var buffer = new char[mostCharacters + 1];
        var length = reader.ReadBlock(buffer);
        var text = new string(buffer, 0, length);
        if (length > MaxBytes || text.Contains('\0'))
        {
            throw new InvalidDataException(
                $"{path}: this is not a TOML text file of under 1 MB. "
                    + "Check the path, or save it as UTF-8."
            );
        }

        return text;
    }

    public static List<TomlSetting> Parse(string text, string name) =>
        Flatten(ParseDocument(text, name), name);

    /// <summary>The lines of a file, as the parser numbers them.</summary>
    public static string[] Lines(string text) => Cleaned(text).Split('\n');

    public static DocumentSyntax ParseDocument(string text, string name)
    {
        var document = ParseLeniently(text, name);
        RefuseSyntaxErrors(document, name);
        return document;
    }

    /// <summary>As much as can be made of a file that may have errors.</summary>
    public static DocumentSyntax ParseLeniently(string text, string name) =>
        SyntaxParser.Parse(Cleaned(text), name);

    public static List<TomlSetting> Flatten(DocumentSyntax document, string name)
    {
        List<TomlSetting> settings = [];
        foreach (var pair in document.KeyValues)
        {
            Add(settings, table: "", pair);
        }

        foreach (var table in document.Tables)
        {
            foreach (var pair in table.Items)
            {
                Add(settings, Name(table.Name), pair);
            }
        }

        if (settings.Find(setting => IsGarbled(setting.Value)) is { } garbled)
        {
            throw Error(
                name,
                garbled.Line,
                $"{garbled.Key} holds bytes that are not UTF-8. Save the file as UTF-8."
            );
        }

        return settings;
    }

    public static InvalidDataException Error(string name, int line, string message) =>
        new($"{name}, line {line}: {message}");

    /// <summary>The parts of a dotted key, without their quotes. There is at least one.</summary>
    public static string[] KeyParts(KeySyntax? key)
    {
        if (key is null)
        {
            return [""];
        }

        var parts = key.DotKeys.Select(item => item.Key).Prepend(key.Key);
        var names = parts.Select(part => part is BareKeySyntax bare ? bare.Key?.Text : Value(part));
        return [.. names.Select(name => name as string ?? "")];
    }

    public static object? Value(SyntaxNode? value) =>
        value switch
        {
            IntegerValueSyntax number => (double)number.Value,
            FloatValueSyntax number => number.Value,
            StringValueSyntax text => text.Value,
            BooleanValueSyntax flag => flag.Value,
            DateTimeValueSyntax date => date.Token?.Text,
            ArraySyntax array => array.Items.Select(item => Value(item.Value)).ToList(),
            _ => null,
        };

    private static string Cleaned(string text) =>
        text.TrimStart(ByteOrderMark).ReplaceLineEndings("\n").Replace(BadByte, BadByteStandIn);

    private static void RefuseSyntaxErrors(DocumentSyntax document, string name)
    {
        var error = document.Diagnostics.FirstOrDefault(message =>
            message.Kind == DiagnosticMessageKind.Error
        );
        if (error is null)
        {
            return;
        }

        // The parser's own message quotes the text, which in a configuration file may be a secret.
        var line = error.Span.Start.Line + 1;
        if (error.Message.Contains("already defined", StringComparison.Ordinal))
        {
            throw Error(name, line, "this key or table is given twice. Keep one.");
        }

        throw Error(
            name,
            line,
            "this is not valid TOML. Write key = value under a [table], text in straight quotes, "
                + "and numbers like 1234.5."
        );
    }

    private static bool IsGarbled(object? value) =>
        value switch
        {
            string text => text.Contains(BadByteStandIn),
            List<object?> items => items.Exists(IsGarbled),
            _ => false,
        };

    private static void Add(List<TomlSetting> settings, string table, KeyValueSyntax pair)
    {
        var path = table.Length == 0 ? Name(pair.Key) : $"{table}.{Name(pair.Key)}";
        if (pair.Value is InlineTableSyntax inline)
        {
            var innerPairs = inline.Items.Select(item => item.KeyValue).OfType<KeyValueSyntax>();
            foreach (var inner in innerPairs)
            {
                Add(settings, path, inner);
            }

            return;
        }

        // The table is the path's first part, however the file spelled it. A bare key has none.
        var dot = path.IndexOf('.');
        var firstPart = path[..Math.Max(dot, 0)];
        var key = path[(dot + 1)..];
        var line = (pair.Key?.Span.Start.Line ?? 0) + 1;
        settings.Add(new TomlSetting(firstPart, key, Value(pair.Value), line));
    }

    private static string Name(KeySyntax? key) => string.Join('.', KeyParts(key));
}
