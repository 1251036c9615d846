using System.Text;

namespace CyberInvest.Events;

/// <summary>
/// One --where. Several <c>FIELD=VALUE</c> on the same field are alternatives, since no record
/// could meet them all.
/// </summary>
internal sealed class Condition(FieldName name, string sign, string[] values, string typed)
{
    private static readonly FieldName Described = new(
        "source",
        "signature",
        "entity",
        "id",
        "severity"
    );

    private readonly int _described = Array.IndexOf(Described.Hashes, name.Hashes[0]);
    private readonly bool _contains = sign[^1] == '~';

    public FieldName Field => name;

    public bool IsNegated { get; } = sign[0] == '!';

    public string Reason { get; } = $"does not match --where {typed}";

    public bool FieldWasSeen { get; private set; }

    public static Condition[] Parse(IEnumerable<string> typed) =>
        [
            .. typed
                .Select(Split)
                .GroupBy(part => (part.Field.Hashes[0], part.Sign == "=" ? "" : part.Typed))
                .Select(same => new Condition(
                    same.First().Field,
                    same.First().Sign,
                    [.. same.Select(part => part.Value)],
                    string.Join(" or ", same.Select(part => part.Typed))
                )),
        ];

    /// <summary>
    /// Goes by the record's own field of that name, or failing that by what <c>events</c> shows
    /// under it.
    /// </summary>
    public bool Holds(ParsedRecord record)
    {
        var fields = record.Fields;
        var present = false;
        var matches = false;
        for (
            var at = fields.IndexOf(name.Hashes[0], 0);
            at >= 0 && !matches;
            at = fields.IndexOf(name.Hashes[0], at + 1)
        )
        {
            present |= fields.At(at).Kind != FieldKind.Object;
            matches =
                (fields.At(at).Kind == FieldKind.Value || _contains)
                && Matches(fields[fields.Trim(fields.At(at).Value)]);
        }

        if (!matches && (_described == 4 || (_described >= 0 && !present)))
        {
            matches =
                _described == 4
                    ? Matches(Severities.Word(record.Severity))
                    : Matches(
                        fields[
                            _described switch
                            {
                                0 => record.Source,
                                1 => record.Signature,
                                2 => record.Entity,
                                _ => record.Id,
                            }
                        ]
                    );
        }

        FieldWasSeen |= present || matches || _described >= 0;
        return (matches || (!present && _described < 0 && Matches(""))) != IsNegated;
    }

    private static (FieldName Field, string Sign, string Value, string Typed) Split(string typed)
    {
        var at = typed.AsSpan().IndexOfAny('=', '~');
        var start = at > 0 && typed[at - 1] == '!' ? at - 1 : at;
        var field = typed[..Math.Max(start, 0)].Trim();
        return field is "" or [.., '<' or '>'] || typed[(at + 1)..].StartsWith('=')
            ? throw new InvalidDataException(
                $"--where must be FIELD=VALUE, FIELD~TEXT, FIELD!=VALUE or FIELD!~TEXT, not '{typed}'."
            )
            : (new(field), typed[start..(at + 1)], typed[(at + 1)..].Trim(), typed);
    }

    private bool Matches(ReadOnlySpan<byte> bytes)
    {
        Span<char> letters = stackalloc char[256];
        return Ascii.ToUtf16(bytes, letters, out var length) == System.Buffers.OperationStatus.Done
            ? Matches(letters[..length])
            : Matches(TextPool.Decode(bytes));
    }

    private bool Matches(ReadOnlySpan<char> text)
    {
        foreach (var value in values)
        {
            if (
                _contains
                    ? text.Contains(value, StringComparison.OrdinalIgnoreCase)
                    : text.Equals(value, StringComparison.OrdinalIgnoreCase)
            )
            {
                return true;
            }
        }

        return false;
    }
}
