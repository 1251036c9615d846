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
    private const int MaxBytes = 1 << 20;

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
        var buffer = new char[
            reader.BaseStream.CanSeek
                ? Math.Min(reader.BaseStream.Length, MaxBytes) + 1
                : MaxBytes + 1
        ];
        var text = new string(buffer, 0, reader.ReadBlock(buffer));
        return text.Length <= MaxBytes && !text.Contains('\0')
            ? text
            : throw new InvalidDataException(
                $"{path}: this is not a TOML text file of under 1 MB. Check the path, or save it as UTF-8."
            );
    }

    public static List<TomlSetting> Parse(string text, string name)
    {
        // Tomlyn refuses U+FFFD even in comments, where a legacy code page leaves it and it does no
        // harm.
        var document = SyntaxParser.Parse(
            text.TrimStart('\uFEFF').ReplaceLineEndings("\n").Replace('\uFFFD', '\uFFFC'),
            name
        );
        if (
            document.Diagnostics.FirstOrDefault(d => d.Kind == DiagnosticMessageKind.Error) is
            { } error
        )
        {
            // The parser's own message quotes the text, which in a configuration file may be a
            // secret.
            var cause = error.Message.Contains("already defined", StringComparison.Ordinal)
                ? "this key or table is given twice. Keep one."
                : "this is not valid TOML. Write key = value under a [table], text in straight quotes, and numbers like 1234.5.";
            throw Error(name, error.Span.Start.Line + 1, cause);
        }

        List<TomlSetting> settings = [];
        foreach (
            var pair in document
                .KeyValues.Select(p => ("", p))
                .Concat(
                    document.Tables.SelectMany(table =>
                        table.Items.Select(p => (Name(table.Name), p))
                    )
                )
        )
        {
            Add(settings, pair.Item1, pair.p);
        }

        return settings.Find(setting => IsGarbled(setting.Value)) is { } garbled
            ? throw Error(
                name,
                garbled.Line,
                $"{garbled.Key} holds bytes that are not UTF-8. Save the file as UTF-8."
            )
            : settings;
    }

    public static InvalidDataException Error(string name, int line, string message) =>
        new($"{name}, line {line}: {message}");

    private static bool IsGarbled(object? value) =>
        value is List<object?> items
            ? items.Exists(IsGarbled)
            : value is string text && text.Contains('\uFFFC');

    private static void Add(List<TomlSetting> settings, string table, KeyValueSyntax pair)
    {
        var path = table.Length == 0 ? Name(pair.Key) : $"{table}.{Name(pair.Key)}";
        if (pair.Value is InlineTableSyntax inline)
        {
            foreach (
                var item in inline.Items.Select(item => item.KeyValue).OfType<KeyValueSyntax>()
            )
            {
                Add(settings, path, item);
            }

            return;
        }

        var dot = path.IndexOf('.');
        settings.Add(
            new(
                path[..Math.Max(dot, 0)],
                path[(dot + 1)..],
                Value(pair.Value),
                (pair.Key?.Span.Start.Line ?? 0) + 1
            )
        );
    }

    private static string Name(KeySyntax? key) =>
        key is null
            ? ""
            : string.Join(
                '.',
                key.DotKeys.Select(item => item.Key)
                    .Prepend(key.Key)
                    .Select(part => part is BareKeySyntax bare ? bare.Key?.Text : Value(part))
            );

    private static object? Value(SyntaxNode? value) =>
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
}
