using CyberInvest.Text;

namespace CyberInvest.Model;

internal enum TomlKind
{
    Table,
    List,
    Value,
}

/// <summary>
/// A table, a list or a value in a <see cref="TomlTree"/>. Asking it for the wrong kind of thing
/// throws an error with its line, the cause and the remedy.
/// </summary>
/// <param name="fileName">For messages.</param>
/// <param name="keys">The keys that lead to it. The items of a list share the list's.</param>
/// <param name="kind">What it is.</param>
/// <param name="line">Where it is first named.</param>
internal sealed class TomlEntry(
    string fileName,
    IReadOnlyList<string> keys,
    TomlKind kind,
    int line
)
{
    public IReadOnlyList<string> Keys => keys;

    public string Key => keys[^1];

    public TomlKind Kind => kind;

    public int Line => line;

    /// <summary>A double, a string (dates too) or a bool.</summary>
    public object? Value { get; init; }

    /// <summary>The entries of a table or the items of a list, in the file's order.</summary>
    public List<TomlEntry> Children { get; } = [];

    /// <summary>The full key, safe to show.</summary>
    public string Path => SafeText.Line(string.Join('.', keys.Select(TomlText.Key)));

    public InvalidDataException Error(string message) =>
        TomlSettings.Error(fileName, line, message);

    /// <summary>The entries of this table.</summary>
    public IReadOnlyList<TomlEntry> Entries()
    {
        if (kind != TomlKind.Table)
        {
            throw Error($"{Path} must be a table. Write [{Path}], and its keys on the next lines.");
        }

        return Children;
    }

    /// <summary>The items of this list.</summary>
    public IReadOnlyList<TomlEntry> Items(string example) =>
        kind == TomlKind.List
            ? Children
            : throw Error($"{Path} must be a list, such as {example}.");

    public TomlEntry? Find(string key) => Entries().FirstOrDefault(entry => entry.Key == key);

    /// <summary>An entry that must be there. The hint follows "it must be".</summary>
    public TomlEntry Require(string key, string hint) =>
        Find(key) ?? throw Error($"{key} is missing from {Path}. Add it; it must be {hint}.");

    /// <summary>Refuses any other key in this table.</summary>
    public void AllowKeys(params string[] allowed)
    {
        if (Entries().FirstOrDefault(entry => !allowed.Contains(entry.Key)) is not { } unknown)
        {
            return;
        }

        var place = keys.Count == 0 ? "at the top of the file" : $"in {Path}";
        var remedy =
            allowed.Length == 0 ? "Remove it" : $"The keys there are {string.Join(", ", allowed)}";
        throw unknown.Error($"unknown key '{SafeText.Line(unknown.Key)}' {place}. {remedy}.");
    }

    public double AsNumber(ValidRange valid)
    {
        if (Value is not double number)
        {
            throw Error($"{Path} must be a number without quotes, {valid.Words}.");
        }

        if (!valid.Holds(number))
        {
            throw Error(
                $"{Path} = {TomlText.Number(number)} is out of range. It must be {valid.Words}."
            );
        }

        return number;
    }

    public string AsText() => Value as string ?? throw Error($"{Path} must be text in quotes.");

    /// <summary>A number that this table must hold.</summary>
    public double Number(string key, ValidRange valid) => Require(key, valid.Words).AsNumber(valid);

    public double? OptionalNumber(string key, ValidRange valid) => Find(key)?.AsNumber(valid);
}
