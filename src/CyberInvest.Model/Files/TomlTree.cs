using Tomlyn.Syntax;

namespace CyberInvest.Model;

/// <summary>A table's header, or a key with its value, and the lines that it takes.</summary>
/// <param name="Keys">Its full key.</param>
/// <param name="FirstLine">Counted from 1.</param>
/// <param name="LastLine">Later than the first where a list runs on.</param>
/// <param name="IsHeader">Whether it begins a table.</param>
internal sealed record TomlStatement(
    IReadOnlyList<string> Keys,
    int FirstLine,
    int LastLine,
    bool IsHeader
);

/// <summary>
/// A TOML file as nested entries that remember their lines. Headers, dotted keys and inline tables
/// all give the same tree.
/// </summary>
internal sealed class TomlTree
{
    private readonly string _fileName;
    private readonly List<TomlStatement> _statements = [];

    public TomlTree(DocumentSyntax document, string fileName)
    {
        _fileName = fileName;
        Root = new TomlEntry(fileName, [], TomlKind.Table, line: 1);
        AddStatements(Root, document.KeyValues);
        foreach (var table in document.Tables)
        {
            AddStatements(Open(table), table.Items);
        }
    }

    public TomlEntry Root { get; }

    /// <summary>In the file's order.</summary>
    public IReadOnlyList<TomlStatement> Statements => _statements;

    private static int LineOf(SyntaxNode? node) => (node?.Span.Start.Line ?? 0) + 1;

    private TomlEntry Open(TableSyntaxBase header)
    {
        var keys = TomlSettings.KeyParts(header.Name);
        var line = LineOf(header.Name);
        _statements.Add(new TomlStatement(keys, line, line, IsHeader: true));
        if (header is not TableArraySyntax)
        {
            return Descend(Root, keys, line);
        }

        var parent = Descend(Root, keys[..^1], line);
        var list = FindOrAdd(parent, keys[^1], TomlKind.List, line);
        var item = new TomlEntry(_fileName, list.Keys, TomlKind.Table, line);
        list.Children.Add(item);
        return item;
    }

    private void AddStatements(TomlEntry table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var entry = Add(table, pair);
            var lastLine = Math.Max(entry.Line, (pair.Value?.Span.End.Line ?? 0) + 1);
            _statements.Add(new TomlStatement(entry.Keys, entry.Line, lastLine, IsHeader: false));
        }
    }

    private TomlEntry Add(TomlEntry table, KeyValueSyntax pair)
    {
        var keys = TomlSettings.KeyParts(pair.Key);
        var line = LineOf(pair.Key);
        var parent = Descend(table, keys[..^1], line);
        var entry = Read(pair.Value, [.. parent.Keys, keys[^1]], line);
        if (parent.Find(entry.Key) is not null)
        {
            throw entry.Error($"{entry.Path} is given twice. Keep one.");
        }

        parent.Children.Add(entry);
        return entry;
    }

    private TomlEntry Read(ValueSyntax? value, string[] keys, int line)
    {
        if (value is InlineTableSyntax inline)
        {
            var table = new TomlEntry(_fileName, keys, TomlKind.Table, line);
            foreach (
                var pair in inline.Items.Select(item => item.KeyValue).OfType<KeyValueSyntax>()
            )
            {
                Add(table, pair);
            }

            return table;
        }

        if (value is ArraySyntax array)
        {
            var list = new TomlEntry(_fileName, keys, TomlKind.List, line);
            foreach (var item in array.Items)
            {
                list.Children.Add(Read(item.Value, keys, LineOf(item.Value)));
            }

            return list;
        }

        return new TomlEntry(_fileName, keys, TomlKind.Value, line)
        {
            Value = TomlSettings.Value(value),
        };
    }

    private TomlEntry Descend(TomlEntry table, string[] keys, int line)
    {
        foreach (var key in keys)
        {
            table = FindOrAdd(table, key, TomlKind.Table, line);
            if (table.Kind == TomlKind.List && table.Children.Count > 0)
            {
                table = table.Children[^1];
            }
        }

        return table;
    }

    private TomlEntry FindOrAdd(TomlEntry table, string key, TomlKind kind, int line)
    {
        if (table.Find(key) is { } found)
        {
            return found;
        }

        var added = new TomlEntry(_fileName, [.. table.Keys, key], kind, line);
        table.Children.Add(added);
        return added;
    }
}
