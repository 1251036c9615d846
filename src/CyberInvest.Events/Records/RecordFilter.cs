namespace CyberInvest.Events;

/// <summary>Applies --where and --min-severity.</summary>
internal sealed class RecordFilter
{
    /// <summary>
    /// The condition that sets aside every format's own rule for what is an attack.
    /// </summary>
    public const string AllRecords = "@records=all";

    private readonly Condition[] _conditions;
    private readonly bool _allRecords;
    private readonly Severity _least;
    private readonly string _tooMild;
    private string? _fieldsSeen;

    public RecordFilter(ReadOptions options)
    {
        _allRecords = options.Where.Contains(AllRecords, StringComparer.OrdinalIgnoreCase);
        _conditions =
            options.Where.Count == 0
                ? []
                : Condition.Parse(
                    options.Where.Except([AllRecords], StringComparer.OrdinalIgnoreCase)
                );
        _least = options.MinSeverity is null
            ? Severity.Unknown
            : Severities.OfWord(System.Text.Encoding.UTF8.GetBytes(options.MinSeverity.Trim()));
        _tooMild = $"below --min-severity {options.MinSeverity}";
        if (options.MinSeverity is not null && _least == Severity.Unknown)
        {
            throw new InvalidDataException(
                $"--min-severity must be info, low, medium, high or critical, not '{options.MinSeverity}'."
            );
        }
    }

    /// <summary>
    /// A field that no record of any file has is a slip of the keyboard, not a reason to count
    /// nothing.
    /// </summary>
    public static void RefuseUnknownFields(RecordFilter[] files)
    {
        for (var index = 0; index < files[0]._conditions.Length; index++)
        {
            if (
                !files.Any(file => file._conditions[index].FieldWasSeen)
                && files.Max(file => file._fieldsSeen) is { } names
            )
            {
                throw new InvalidDataException(
                    $"--where names '{files[0]._conditions[index].Field.Names[0]}', which no record has. The first has: {names}."
                );
            }
        }
    }

    /// <summary>Spend records pass: the rules say what an attack is.</summary>
    public void Apply(ParsedRecord record)
    {
        if (record.Kind != ReadingKind.Attack && !record.IsHarmless)
        {
            return;
        }

        var overruled = _allRecords;
        var failed = (Condition?)null;
        foreach (var condition in _conditions)
        {
            _fieldsSeen ??= record.Fields.Names();
            failed = condition.Holds(record) ? failed : failed ?? condition;
            overruled |=
                !condition.IsNegated
                && record.DecidedBy?.Hashes.Contains(condition.Field.Hashes[0]) == true;
        }

        if (overruled)
        {
            record.Overrule();
        }

        if (record.Kind == ReadingKind.Attack && (failed is not null || record.Severity < _least))
        {
            record.Ignore(
                failed?.Reason
                    ?? (
                        record.Severity == Severity.Unknown
                            ? "no known severity to compare with --min-severity"
                            : _tooMild
                    )
            );
        }
    }
}
