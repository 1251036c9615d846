using System.Buffers;
using System.Text;
using CyberInvest.Text;

namespace CyberInvest.Events;

/// <summary>
/// One of <see cref="ReadOptions.Where"/>. Several <c>FIELD=VALUE</c> on the same field are
/// alternatives, since no record could meet them all.
/// </summary>
internal sealed class Condition
{
    // Values up to this long are compared without making a string.
    private const int StackChars = 256;

    // In the order of AttackProperty.
    private static readonly FieldName PropertyNames = new(
        "source",
        "signature",
        "entity",
        "id",
        "severity"
    );

    private readonly string[] _values;
    private readonly bool _isSubstring;
    private readonly AttackProperty _property;

    private Condition(Clause[] alternatives)
    {
        var first = alternatives[0];
        Field = first.Field;
        IsNegated = first.Operator.StartsWith('!');
        _isSubstring = first.Operator.EndsWith('~');
        _values = Array.ConvertAll(alternatives, clause => clause.Value);
        _property = (AttackProperty)Array.IndexOf(PropertyNames.Hashes, Path);

        var typed = string.Join(" or ", alternatives.Select(clause => clause.Typed));
        Reason = $"does not match {SettingName.Where} {typed}";
    }

    private enum AttackProperty
    {
        None = -1,
        Source,
        Signature,
        Entity,
        Id,
        Severity,
    }

    public FieldName Field { get; }

    /// <summary>The hash of the field's name.</summary>
    public ulong Path => Field.Hashes[0];

    public bool IsNegated { get; }

    public string Reason { get; }

    public bool FieldWasSeen { get; private set; }

    public static Condition[] Parse(IEnumerable<string> typed) =>
        [
            .. typed
                .Select(ParseClause)
                .GroupBy(clause => clause.AlternativesKey)
                .Select(alternatives => new Condition([.. alternatives])),
        ];

    /// <summary>
    /// Tests the record's own field of that name, or failing that the attack's property of that
    /// name.
    /// </summary>
    public bool Holds(ParsedRecord record)
    {
        var matches = MatchesOwnField(record.Fields, out var hasField);
        FieldWasSeen |= hasField || matches || _property != AttackProperty.None;

        // A record's own severity may be a number, so the common scale is always tried too.
        if (!matches && (!hasField || _property == AttackProperty.Severity))
        {
            matches = MatchesProperty(record);
        }

        return matches != IsNegated;
    }

    private static Clause ParseClause(string typed)
    {
        var sign = typed.AsSpan().IndexOfAny('=', '~');
        if (sign < 0)
        {
            throw Malformed(typed);
        }

        var isNegated = sign > 0 && typed[sign - 1] == '!';
        var operatorStart = isNegated ? sign - 1 : sign;
        var name = typed[..operatorStart].Trim();
        var value = typed[(sign + 1)..];

        // Otherwise "a>=5" and "a==5" would be read as equalities that never hold.
        var hasOtherOperator = name.EndsWith('<') || name.EndsWith('>') || value.StartsWith('=');
        if (name == "" || hasOtherOperator)
        {
            throw Malformed(typed);
        }

        return new Clause(
            new FieldName(name),
            typed[operatorStart..(sign + 1)],
            value.Trim(),
            typed
        );
    }

    private static InvalidDataException Malformed(string typed) =>
        new(
            $"{SettingName.Where} must be FIELD=VALUE, FIELD~TEXT, FIELD!=VALUE or FIELD!~TEXT, "
                + $"not '{typed}'."
        );

    // A name occurs several times when it is a list, and any item may match.
    private bool MatchesOwnField(Fields fields, out bool hasField)
    {
        hasField = false;
        for (var at = fields.IndexOf(Path, 0); at >= 0; at = fields.IndexOf(Path, at + 1))
        {
            var field = fields.At(at);
            hasField |= field.Kind != FieldKind.Object;

            var isComparable = field.Kind == FieldKind.Value || _isSubstring;
            if (isComparable && Matches(fields[fields.Trim(field.Value)]))
            {
                return true;
            }
        }

        return false;
    }

    private bool MatchesProperty(ParsedRecord record) =>
        _property switch
        {
            AttackProperty.Source => Matches(record.Fields[record.Source]),
            AttackProperty.Signature => Matches(record.Fields[record.Signature]),
            AttackProperty.Entity => Matches(record.Fields[record.Entity]),
            AttackProperty.Id => Matches(record.Fields[record.Id]),
            AttackProperty.Severity => Matches(Severities.Word(record.Severity)),

            // A missing field counts as empty.
            _ => Matches(""),
        };

    private bool Matches(ReadOnlySpan<byte> bytes)
    {
        Span<char> letters = stackalloc char[StackChars];
        if (Ascii.ToUtf16(bytes, letters, out var length) == OperationStatus.Done)
        {
            return Matches(letters[..length]);
        }

        return Matches(TextPool.Decode(bytes));
    }

    private bool Matches(ReadOnlySpan<char> text)
    {
        foreach (var value in _values)
        {
            var matches = _isSubstring
                ? text.Contains(value, StringComparison.OrdinalIgnoreCase)
                : text.Equals(value, StringComparison.OrdinalIgnoreCase);
            if (matches)
            {
                return true;
            }
        }

        return false;
    }

    private sealed record Clause(FieldName Field, string Operator, string Value, string Typed)
    {
        /// <summary>
        /// Equalities on one field share a key, and any other clause has its own.
        /// </summary>
        public string AlternativesKey => Operator == "=" ? $"{Field.Hashes[0]}=" : Typed;
    }
}
