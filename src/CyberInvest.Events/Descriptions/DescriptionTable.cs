using CyberInvest.Text;
using Tomlyn.Syntax;

namespace CyberInvest.Events;

/// <summary>
/// One table of a description's file. A value of the wrong kind throws an error with its line.
/// </summary>
internal sealed class DescriptionTable
{
    private readonly string _fileName;
    private readonly int _line;
    private readonly Dictionary<string, KeyValueSyntax> _pairs = [];

    public DescriptionTable(string fileName, int line, IEnumerable<KeyValueSyntax> pairs)
    {
        _fileName = fileName;
        _line = line;
        foreach (var pair in pairs)
        {
            var key = NameOf(pair.Key);
            if (!_pairs.TryAdd(key, pair))
            {
                throw Error(pair.Key, $"{key} is given twice. Keep one");
            }
        }
    }

    public IEnumerable<string> Keys => _pairs.Keys;

    public static int LineOf(SyntaxNode? node) => (node?.Span.Start.Line ?? 0) + 1;

    public static string NameOf(KeySyntax? key)
    {
        var name = key?.Key is BareKeySyntax bare ? bare.Key?.Text : Spell(key?.Key);
        foreach (var item in key?.DotKeys ?? [])
        {
            name += "." + (item.Key is BareKeySyntax part ? part.Key?.Text : Spell(item.Key));
        }

        return name ?? "";
    }

    public static InvalidDataException Error(string fileName, int line, string cause) =>
        new(SafeText.Line($"{fileName}, line {line}: {cause}."));

    /// <summary>An error at a key's line, or at the table's if it has no such key.</summary>
    public InvalidDataException Error(string key, string cause) =>
        _pairs.TryGetValue(key, out var pair)
            ? Error(pair.Key, cause)
            : Error(_fileName, _line, cause);

    /// <summary>The keys and values, without comments or spacing.</summary>
    public string Content() =>
        string.Concat(_pairs.Select(pair => $"{pair.Key}={Spell(pair.Value.Value)}\n"));

    public void AllowKeys(string place, params string[] allowed)
    {
        foreach (var key in Keys)
        {
            if (Array.IndexOf(allowed, key) < 0)
            {
                var known = string.Join(", ", allowed);
                throw Error(key, $"unknown key '{key}' {place}. The keys there are {known}");
            }
        }
    }

    public string? Text(string key) =>
        _pairs.TryGetValue(key, out var pair) ? TextOf(key, pair.Value) : null;

    public string? Choice(string key, IReadOnlyList<string> choices)
    {
        var text = Text(key);
        if (text is not null && !choices.Contains(text))
        {
            throw Error(key, $"{key} must be one of {string.Join(", ", choices)}; not '{text}'");
        }

        return text;
    }

    public bool Flag(string key)
    {
        if (!_pairs.TryGetValue(key, out var pair))
        {
            return false;
        }

        return pair.Value is BooleanValueSyntax flag
            ? flag.Value
            : throw Error(key, $"{key} must be true or false, without quotes");
    }

    /// <summary>A text or a list of texts, each parsed. Empty if the key is absent.</summary>
    public T[] List<T>(string key, Func<string, T> parse) =>
        _pairs.TryGetValue(key, out var pair) ? ListOf(key, pair.Value, parse) : [];

    /// <summary>A list of lists. A plain list stands for one.</summary>
    public T[][] Lists<T>(string key, Func<string, T> parse)
    {
        if (!_pairs.TryGetValue(key, out var pair))
        {
            return [];
        }

        var items = ItemsOf(pair.Value);
        if (!items.Exists(item => item is ArraySyntax))
        {
            return [ListOf(key, pair.Value, parse)];
        }

        return [.. items.Select(item => ListOf(key, item, parse))];
    }

    private static List<ValueSyntax?> ItemsOf(ValueSyntax? value) =>
        value is ArraySyntax array ? [.. array.Items.Select(item => item.Value)] : [value];

    private static string? Spell(SyntaxNode? value) =>
        value switch
        {
            StringValueSyntax text => text.Value,
            BooleanValueSyntax flag => flag.Value ? "true" : "false",
            ArraySyntax array => $"[{string.Join('\n', ItemsOf(array).Select(Spell))}]",
            _ => null,
        };

    private InvalidDataException Error(SyntaxNode? node, string cause) =>
        Error(_fileName, LineOf(node), cause);

    private string TextOf(string key, ValueSyntax? value)
    {
        if (value is not StringValueSyntax text || string.IsNullOrWhiteSpace(text.Value))
        {
            throw Error(value, $"{key} takes text in quotes, which must not be empty");
        }

        if (text.Value.Contains(DescriptionFile.BadByteStandIn))
        {
            throw Error(value, $"{key} holds bytes that are not UTF-8. Save the file as UTF-8");
        }

        return text.Value;
    }

    private T[] ListOf<T>(string key, ValueSyntax? value, Func<string, T> parse)
    {
        List<T> parsed = [];
        foreach (var item in ItemsOf(value))
        {
            try
            {
                parsed.Add(parse(TextOf(key, item)));
            }
            catch (FormatException fault)
            {
                throw Error(item, fault.Message);
            }
        }

        if (parsed.Count == 0)
        {
            throw Error(value, $"{key} has an empty list. Fill it, or remove it");
        }

        return [.. parsed];
    }
}
