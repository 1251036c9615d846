namespace CyberInvest.Events;

/// <summary>
/// A condition in a description: <c>FIELD</c>, or <c>FIELD=A|B</c> with =, !=, ~ or !~. It sees
/// only the innermost record, whereas a <see cref="Condition"/> sees its wrappers too.
/// </summary>
internal sealed class FieldTest
{
    private readonly ValuePattern[] _values = [];

    /// <exception cref="FormatException">The message says what is wrong.</exception>
    public FieldTest(string typed)
    {
        var sign = typed.AsSpan().IndexOfAny('=', '~');
        var name = typed;
        if (sign >= 0)
        {
            name = typed[..sign];
            IsNegated = name.EndsWith('!');
            var wildcard = typed[sign] == '~' ? "*" : "";
            var values = typed[(sign + 1)..].Split('|', StringSplitOptions.TrimEntries);
            if (Array.IndexOf(values, "") >= 0 || typed.AsSpan(sign + 1).StartsWith('='))
            {
                throw NotACondition(typed);
            }

            _values = Array.ConvertAll(values, value => new ValuePattern(
                wildcard + value + wildcard
            ));
        }

        name = (IsNegated ? name[..^1] : name).Trim();
        if (name.Length == 0 || name.AsSpan().IndexOfAny("<>!|") >= 0)
        {
            throw NotACondition(typed);
        }

        Field = new FieldName(name);
    }

    public FieldName Field { get; }

    public bool IsNegated { get; }

    public ulong Path => Field.Hashes[0];

    /// <summary>Empty when the field need only be there.</summary>
    public IReadOnlyList<ValuePattern> Values => _values;

    public static bool AllHold(FieldTest[] tests, Fields fields)
    {
        foreach (var test in tests)
        {
            if (!test.Holds(fields))
            {
                return false;
            }
        }

        return true;
    }

    public bool Holds(Fields fields) => Matches(fields) != IsNegated;

    private static FormatException NotACondition(string typed) =>
        new(
            $"'{typed}' is not a condition. Write FIELD, FIELD=VALUE, FIELD!=VALUE, FIELD~TEXT or "
                + "FIELD!~TEXT, with | between alternatives"
        );

    // A name occurs several times when it is a list, and any item may match.
    private bool Matches(Fields fields)
    {
        var path = Path;
        var at = fields.IndexOf(path, fields.Layer);
        if (_values.Length == 0)
        {
            return at >= 0;
        }

        while (at >= 0)
        {
            var field = fields.At(at);
            var isValue = field.Kind == FieldKind.Value;
            if (isValue && ValuePattern.AnyMatches(_values, fields, field.Value))
            {
                return true;
            }

            at = fields.IndexOf(path, at + 1);
        }

        return false;
    }
}
