using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace CyberInvest.Events;

/// <summary>A piece of a record, by its place in <see cref="Fields"/>.</summary>
internal readonly record struct TextRange(int Start, int Length)
{
    public bool IsEmpty => Length == 0;

    public TextRange Slice(int start, int length) => new(Start + start, length);

    public TextRange Or(TextRange other) => IsEmpty ? other : this;
}

internal enum FieldKind
{
    Value,
    Object,
    List,
}

/// <summary>
/// One field. The items of a list follow it, under its path. An object or list that is still open
/// has an empty value.
/// </summary>
internal record struct Field(TextRange Name, TextRange Value, int Parent, FieldKind Kind);

/// <summary>
/// The fields of one record, flattened, as places in the bytes they came from. One table is reused
/// for every record. A record wrapped in another adds a layer, whose fields hide the wrapper's.
/// </summary>
internal sealed class Fields
{
    // Texts that had to be rewritten, such as unescaped strings, are placed from here up.
    private const int Rewritten = 1 << 30;

    private byte[] _source = [];
    private byte[] _rewritten = new byte[256];
    private int _rewrittenLength;
    private ulong[] _paths = new ulong[32];
    private Field[] _fields = new Field[32];

    // One bit for each 64th of the hashes, so that most absent names need no search.
    private ulong _present;

    public int Count { get; private set; }

    /// <summary>The first field of the innermost layer.</summary>
    public int Layer { get; set; }

    /// <summary>
    /// Whether the record is a row of a table, where a column's name alone says less about its
    /// format than a JSON key does.
    /// </summary>
    public bool IsRow { get; set; }

    public ReadOnlySpan<byte> this[TextRange text] =>
        text.Start < Rewritten
            ? _source.AsSpan(text.Start, text.Length)
            : _rewritten.AsSpan(text.Start - Rewritten, text.Length);

    public ReadOnlySpan<byte> this[FieldName name] => this[Find(name)];

    public ref Field At(int index) => ref _fields[index];

    public ulong PathAt(int index) => _paths[index];

    public void Reset(byte[] source)
    {
        if (_source != source)
        {
            _source = source;
        }

        Count = 0;
        Layer = 0;
        _rewrittenLength = 0;
        _present = 0;
        IsRow = false;
    }

    /// <summary>Drops the fields from <paramref name="count"/> on.</summary>
    public void Truncate(int count) => Count = count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(ulong path, Field field)
    {
        if (Count == _fields.Length)
        {
            Array.Resize(ref _fields, 2 * Count);
            Array.Resize(ref _paths, 2 * Count);
        }

        _present |= 1UL << (int)(path >> 58);
        (_paths[Count], _fields[Count]) = (path, field);
        return Count++;
    }

    public TextRange Add(ReadOnlySpan<byte> name, TextRange value) => Add(Keep(name), value);

    public TextRange Add(TextRange name, TextRange value)
    {
        Add(FieldName.Hash(FieldName.Root, this[name]), new(name, value, -1, FieldKind.Value));
        return value;
    }

    /// <summary>Whether the innermost layer has the field, even empty.</summary>
    public bool Has(FieldName name)
    {
        foreach (var path in name.Hashes)
        {
            if (IndexOf(path, Layer) >= 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The first value under any of the names, in the innermost layer.</summary>
    public TextRange Find(FieldName name) => Find(name, Layer, out _);

    /// <summary>The first value under any of the names, in any layer.</summary>
    public TextRange FindAnywhere(FieldName name) => Find(name).Or(Find(name, 0, out _));

    public TextRange Find(FieldName name, int from, out int which)
    {
        for (which = 0; which < name.Hashes.Length; which++)
        {
            for (
                var at = IndexOf(name.Hashes[which], from);
                at >= 0;
                at = IndexOf(name.Hashes[which], at + 1)
            )
            {
                if (_fields[at] is { Kind: FieldKind.Value, Value.IsEmpty: false })
                {
                    return _fields[at].Value;
                }
            }
        }

        return default;
    }

    /// <summary>The field's whole text, even when it is an object.</summary>
    public TextRange Whole(FieldName name) =>
        IndexOf(name.Hashes[0], Layer) is >= 0 and var at ? _fields[at].Value : default;

    public int IndexOf(ulong path, int from) =>
        (_present & (1UL << (int)(path >> 58))) != 0
        && _paths.AsSpan(from, Count - from).IndexOf(path) is >= 0 and var at
            ? from + at
            : -1;

    public bool Is(FieldName name, ReadOnlySpan<byte> value) =>
        Ascii.EqualsIgnoreCase(this[name], value);

    public double? Number(FieldName name) => Number(Find(name));

    public double? Number(TextRange text) =>
        this[text] is [>= (byte)'0' and <= (byte)'9' and var digit] ? digit - '0'
        : double.TryParse(
            this[text],
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number
        ) && double.IsFinite(number)
            ? number
        : null;

    public string Decode(TextRange text) => TextPool.Decode(this[text]);

    /// <summary>The start of a text, for a message.</summary>
    public string Quote(TextRange text) =>
        $"'{Decode(text with { Length = Math.Min(text.Length, 60) })}{(text.Length > 60 ? "…" : "")}'";

    public string NameAt(int index) =>
        _fields[index] switch
        {
            { Parent: < 0 } field => Decode(field.Name),
            { Name.IsEmpty: true } field => NameAt(field.Parent),
            var field => $"{NameAt(field.Parent)}.{Decode(field.Name)}",
        };

    /// <summary>The names of the first fields, for a message.</summary>
    public string Names() =>
        string.Join(
            ", ",
            Enumerable
                .Range(0, Math.Min(Count, 500))
                .Where(index => _fields[index].Kind == FieldKind.Value)
                .Select(NameAt)
                .Where(name => name.Length is > 0 and < 80)
                .Distinct()
                .Take(30)
        );

    public TextRange Trim(TextRange text) =>
        Ascii.Trim(this[text]).GetOffsetAndLength(text.Length) is var (start, length)
            ? text.Slice(start, length)
            : text;

    /// <summary>Room for a rewritten text; <see cref="Kept"/> says how much was used.</summary>
    public Span<byte> Room(int length)
    {
        if (_rewrittenLength + length > _rewritten.Length)
        {
            Array.Resize(ref _rewritten, 2 * (_rewrittenLength + length));
        }

        return _rewritten.AsSpan(_rewrittenLength, length);
    }

    public TextRange Kept(int length) =>
        new(Rewritten + (_rewrittenLength += length) - length, length);

    public TextRange Keep(
        ReadOnlySpan<byte> bytes,
        ReadOnlySpan<byte> between = default,
        ReadOnlySpan<byte> after = default
    )
    {
        var room = Room(bytes.Length + between.Length + after.Length);
        bytes.CopyTo(room);
        between.CopyTo(room[bytes.Length..]);
        after.CopyTo(room[^after.Length..]);
        return Kept(room.Length);
    }
}
