using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CyberInvest.Events;

/// <summary>
/// Flattens one JSON value into <see cref="Fields"/> in a single pass. It stands in for
/// Utf8JsonReader because a broken or unfinished record must be a cheap result rather than an
/// exception, and broken bytes inside a string must not lose the record.
/// </summary>
internal readonly ref struct JsonFlattener(Fields fields, TextRange text)
{
    public const int Broken = -1;
    public const int Unfinished = -2;
    public const int TooDeep = -3;
    public const int TooManyFields = -4;

    private static readonly SearchValues<byte> WordBytes = SearchValues.Create("truefalsnN-Iiy"u8);
    private static readonly SearchValues<byte> NumberBytes = SearchValues.Create(
        "0123456789+-.eE"u8
    );

    private readonly ReadOnlySpan<byte> _json = fields[text];

    /// <summary>
    /// Gives the length of the value that starts the text, or one of the faults above. An object's
    /// fields have no prefix.
    /// </summary>
    public int Flatten() =>
        _json is [(byte)'{', ..]
            ? Members(1, FieldName.Root, -1, 1)
            : Value(0, FieldName.Root, default, -1, 1);

    private int Members(int at, ulong prefix, int parent, int depth)
    {
        var json = _json;
        while ((at = SkipSpace(json, at)) < json.Length)
        {
            if (json[at] != '"')
            {
                return json[at] == '}' ? at + 1 : Broken;
            }

            if (
                (at = String(at + 1, out var name)) < 0
                || (at = SkipSpace(json, at)) == json.Length
                || json[at] != ':'
            )
            {
                return at < 0 ? at
                    : at == json.Length ? Unfinished
                    : Broken;
            }

            if (
                (
                    at = Value(
                        SkipSpace(json, at + 1),
                        FieldName.Hash(prefix, fields[name]),
                        name,
                        parent,
                        depth
                    )
                ) < 0
            )
            {
                return at;
            }

            if ((at = SkipSpace(json, at)) < json.Length && json[at++] != ',')
            {
                return json[at - 1] == '}' ? at : Broken;
            }
        }

        return Unfinished;
    }

    private int Items(int at, ulong path, int parent, int depth)
    {
        while ((at = SkipSpace(_json, at)) < _json.Length)
        {
            if (_json[at] == ']')
            {
                return at + 1;
            }

            if ((at = Value(at, path, default, parent, depth)) < 0)
            {
                return at;
            }

            if ((at = SkipSpace(_json, at)) < _json.Length && _json[at++] != ',')
            {
                return _json[at - 1] == ']' ? at : Broken;
            }
        }

        return Unfinished;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Value(int at, ulong path, TextRange name, int parent, int depth)
    {
        if (at == _json.Length || fields.Count >= Limits.Fields)
        {
            return at == _json.Length ? Unfinished : TooManyFields;
        }

        if (_json[at] is (byte)'{' or (byte)'[')
        {
            return Nested(at, path, name, parent, depth);
        }

        var end = _json[at] == '"' ? String(at + 1, out var value) : Bare(at, out value);
        fields.Add(path, new(name, value, parent, FieldKind.Value));
        return end;
    }

    private int Nested(int at, ulong path, TextRange name, int parent, int depth)
    {
        var isObject = _json[at] == '{';
        var index = fields.Add(
            path,
            new(name, text.Slice(at, 0), parent, isObject ? FieldKind.Object : FieldKind.List)
        );
        var end =
            depth == Limits.Nesting ? TooDeep
            : isObject ? Members(at + 1, FieldName.Inside(path), index, depth + 1)
            : Items(at + 1, path, index, depth + 1);
        fields.At(index).Value = text.Slice(at, Math.Max(end - at, 0));
        return end;
    }

    private int Bare(int at, out TextRange value)
    {
        var rest = _json[at..];
        var isWord = char.IsAsciiLetter((char)rest[0]) || rest.StartsWith("-I"u8);
        var length = isWord ? rest.IndexOfAnyExcept(WordBytes) : rest.IndexOfAnyExcept(NumberBytes);
        var word = rest[..Math.Max(length, 0)];

        // Python writes NaN and Infinity, which JSON does not have.
        var isNull =
            isWord
            && (
                word.SequenceEqual("null"u8)
                || word.SequenceEqual("NaN"u8)
                || word.EndsWith("Infinity"u8)
            );
        value = text.Slice(at, isNull ? 0 : word.Length);
        return length < 0 ? Unfinished
            : length > 0
            && (!isWord || isNull || word.SequenceEqual("true"u8) || word.SequenceEqual("false"u8))
                ? at + length
            : Broken;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int String(int start, out TextRange value)
    {
        var end = NextSpecial(_json, start);
        value = text.Slice(start, end - start);
        return end < _json.Length && _json[end] == '"' ? end + 1 : Escaped(start, end, out value);
    }

    private int Escaped(int start, int end, out TextRange value)
    {
        value = default;
        while (end + 1 < _json.Length && _json[end] == '\\' && _json[end + 1] != '\n')
        {
            end = NextSpecial(_json, end + 2);
        }

        if (end == _json.Length || _json[end] != '"')
        {
            return end == _json.Length || (end + 1 == _json.Length && _json[end] == '\\')
                ? Unfinished
                : Broken;
        }

        value = Escapes.Undo(fields, text.Slice(start, end - start), json: true);
        return end + 1;
    }

    /// <summary>
    /// The next quote, backslash or line feed, or the end. Inline, because most strings end within
    /// one vector.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NextSpecial(ReadOnlySpan<byte> json, int at)
    {
        for (; at <= json.Length - Vector128<byte>.Count; at += Vector128<byte>.Count)
        {
            var bytes = Vector128.Create(json.Slice(at, Vector128<byte>.Count));
            var found = (
                Vector128.Equals(bytes, Vector128.Create((byte)'"'))
                | Vector128.Equals(bytes, Vector128.Create((byte)'\\'))
                | Vector128.Equals(bytes, Vector128.Create((byte)'\n'))
            ).ExtractMostSignificantBits();
            if (found != 0)
            {
                return at + BitOperations.TrailingZeroCount(found);
            }
        }

        return json[at..].IndexOfAny("\"\\\n"u8) is >= 0 and var ahead ? at + ahead : json.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipSpace(ReadOnlySpan<byte> json, int at)
    {
        while (at < json.Length && json[at] <= ' ')
        {
            at++;
        }

        return at;
    }
}
