namespace CyberInvest.Events;

/// <summary>
/// Takes one record from its fields or its line to a finding: recognises its format, unwraps it,
/// applies the options.
/// </summary>
internal sealed class Interpreter(ReadOptions options, IFindingSink sink, ReaderMemory memory)
{
    public const string CutShort = "the last line is cut short";

    private const int MostWrappers = 4;

    private readonly LogFormat? _forced = LogFormats.Named(options.Format);
    private readonly bool _isNative = string.Equals(
        options.Format,
        NativeRecords.Name,
        StringComparison.OrdinalIgnoreCase
    );
    private readonly FieldName? _timeField = options.TimeField is null
        ? null
        : new(FieldName.Plain(options.TimeField));
    private readonly FieldName? _entityField = options.EntityField is null
        ? null
        : new(options.EntityField.Trim());
    private readonly TimeFieldSearch _search = new(memory.TimeField);
    private readonly Finding _finding = new() { LastFailure = memory.LastFailure };
    private bool _forcedSeen;

    public Fields Fields => _finding.Fields;

    public RecordFilter Filter { get; } = new(options);

    public FieldName? TimeField => _timeField;

    public string? LastFailure => _finding.LastFailure;

    public string? FoundTimeField => _search.Found;

    /// <summary>Where the file ends, if it seems to end within a number; otherwise -1.</summary>
    public int CutAt { get; set; } = -1;

    /// <summary>The format that knows the innermost layer of <see cref="Fields"/>.</summary>
    public FieldFormat? Recognise()
    {
        foreach (var format in _isNative ? [] : LogFormats.OfFields)
        {
            if (format.Recognises(Fields))
            {
                return format;
            }
        }

        return null;
    }

    /// <summary>
    /// Reads the record in <see cref="Fields"/>. Times that name no zone are UTC in the fields
    /// called <paramref name="utc"/>.
    /// </summary>
    public void ReadFields(long line, FieldFormat? format, FieldName? utc = null)
    {
        Start(line);
        Describe(format);
        Finish(utc);
    }

    public void ReadLine(long line, Text text)
    {
        Start(line);
        if (!DescribeLine(Escapes.Uncoloured(Fields, text), isInner: false))
        {
            _finding.Reject(
                $"{Fields.Quote(text)} is in no known format, and is not a row under a header with a time column"
            );
        }

        Finish(null);
    }

    public void SetAside(long line, ReadingKind kind, string reason, bool doubtsFile = false)
    {
        Start(line);
        if (kind == ReadingKind.Ignored)
        {
            _finding.Ignore(reason);
        }
        else
        {
            _finding.Reject(reason, doubtsFile);
        }

        sink.Accept(_finding);
    }

    private void Start(long line)
    {
        _finding.Reset(line);
        _forcedSeen = false;
    }

    private void Describe(FieldFormat? format)
    {
        if ((format ?? _forced as FieldFormat) is { } known)
        {
            known.Read(Fields, _finding);
            Name(known);
            return;
        }

        _finding.Format ??= NativeRecords.Name;
        NativeRecords.Read(Fields, _finding);
        if (_timeField is null)
        {
            _search.Choose(_finding);
        }
    }

    private bool DescribeLine(Text text, bool isInner)
    {
        foreach (var format in LogFormats.OfLines)
        {
            if ((format.CanBeWrapped || !isInner) && format.TryRead(text, Fields, _finding))
            {
                Name(format);
                return true;
            }
        }

        return false;
    }

    private void Name(LogFormat format)
    {
        _finding.Format = _finding.VerdictIsFinal ? _finding.Format ?? format.Name : format.Name;
        _forcedSeen |= format == _forced;
    }

    private void Unwrap()
    {
        var inner = Fields.Trim(_finding.Inner);
        var layer = Fields.Layer;
        var count = Fields.Count;
        _finding.Inner = default;
        Fields.Layer = count;
        var isJson = Fields[inner] is [(byte)'{', ..];
        if (isJson && new JsonFlattener(Fields, inner).Flatten() > 0)
        {
            Describe(Recognise());
        }
        else if (isJson || !DescribeLine(inner, isInner: true))
        {
            Fields.Truncate(count);
            Fields.Layer = layer;
            if (
                isJson
                && !_finding.VerdictIsFinal
                && Fields[inner][1..].TrimStart((byte)' ') is [(byte)'"', ..]
            )
            {
                _finding.Reject(
                    "the JSON inside this record is broken or cut short; check the sender's limit on message size"
                );
            }
        }
    }

    private void Finish(FieldName? utc)
    {
        var finding = _finding;
        for (
            var wrappers = 0;
            wrappers < MostWrappers
                && !finding.Inner.IsEmpty
                && finding.Kind != ReadingKind.Rejected;
            wrappers++
        )
        {
            Unwrap();
        }

        if (_timeField is not null)
        {
            finding.TimeIsFinal = false;
            TimeFieldSearch.Take(finding, Fields.FindAnywhere(_timeField), _timeField.Names[0]);
        }

        if (
            utc is not null
            && utc.Names.Contains(finding.TimeField, StringComparer.OrdinalIgnoreCase)
        )
        {
            finding.Stamp = finding.Stamp with { OffsetMinutes = finding.Stamp.OffsetMinutes ?? 0 };
        }

        if (_forced is not null && !_forcedSeen && finding.Kind != ReadingKind.Rejected)
        {
            finding.Reject($"the record is {finding.Format}, not {_forced.Name}; check --format");
        }

        finding.Entity = _entityField is null ? finding.Entity : Fields.FindAnywhere(_entityField);
        Filter.Apply(finding);
        if (finding.Kind is ReadingKind.Attack or ReadingKind.Spend)
        {
            Check(finding);
        }

        sink.Accept(finding);
    }

    private void Check(Finding finding)
    {
        if (!finding.HasTime)
        {
            finding.Reject(TimeFieldSearch.WhyNoTime(finding));
        }
        else if (
            finding.Time.Start + finding.Time.Length == CutAt
            && !(finding.Stamp.HasClock && Fields[finding.Time].ContainsAny(":.,"u8))
        )
        {
            finding.Reject(CutShort);
        }
        else if (
            _entityField is not null
            && finding.Entity.IsEmpty
            && finding.Kind == ReadingKind.Attack
        )
        {
            finding.Reject(
                $"there is no entity in '{_entityField.Names[0]}'; check --entity-field. The record has: {Fields.Names()}"
            );
        }
        else if (Math.Max(finding.Entity.Length, finding.Id.Length) > Limits.TextBytes)
        {
            finding.Reject($"the entity or id is longer than {Limits.TextBytes:N0} bytes");
        }

        (finding.Entity, finding.Source, finding.Signature) = (
            Shortened(finding.Entity),
            Shortened(finding.Source),
            Shortened(finding.Signature)
        );
    }

    // Cuts between characters, so that what is left is still UTF-8.
    private Text Shortened(Text text)
    {
        var length = Math.Min(text.Length, Limits.TextBytes);
        while (length < text.Length && length > 0 && (Fields[text][length] & 0xC0) == 0x80)
        {
            length--;
        }

        return length == 0 ? default : Fields.Trim(text with { Length = length });
    }
}
