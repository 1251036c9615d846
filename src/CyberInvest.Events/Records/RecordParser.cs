namespace CyberInvest.Events;

/// <summary>
/// Takes one record from its fields or its line to a finding: recognises its format, unwraps it,
/// applies the options.
/// </summary>
internal sealed class RecordParser(ReadOptions options, IRecordSink sink, ReaderMemory memory)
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
    private readonly ParsedRecord _record = new() { LastFailure = memory.LastFailure };
    private bool _forcedSeen;

    public Fields Fields => _record.Fields;

    public RecordFilter Filter { get; } = new(options);

    public FieldName? TimeField => _timeField;

    public string? LastFailure => _record.LastFailure;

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

    public void ReadLine(long line, TextRange text)
    {
        Start(line);
        if (!DescribeLine(Escapes.Uncoloured(Fields, text), isInner: false))
        {
            _record.Reject(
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
            _record.Ignore(reason);
        }
        else
        {
            _record.Reject(reason, doubtsFile);
        }

        sink.Accept(_record);
    }

    private void Start(long line)
    {
        _record.Reset(line);
        _forcedSeen = false;
    }

    private void Describe(FieldFormat? format)
    {
        if ((format ?? _forced as FieldFormat) is { } known)
        {
            known.Read(Fields, _record);
            Name(known);
            return;
        }

        _record.Format ??= NativeRecords.Name;
        NativeRecords.Read(Fields, _record);
        if (_timeField is null)
        {
            _search.Choose(_record);
        }
    }

    private bool DescribeLine(TextRange text, bool isInner)
    {
        foreach (var format in LogFormats.OfLines)
        {
            if ((format.CanBeWrapped || !isInner) && format.TryRead(text, Fields, _record))
            {
                Name(format);
                return true;
            }
        }

        return false;
    }

    private void Name(LogFormat format)
    {
        _record.Format = _record.VerdictIsFinal ? _record.Format ?? format.Name : format.Name;
        _forcedSeen |= format == _forced;
    }

    private void Unwrap()
    {
        var inner = Fields.Trim(_record.Inner);
        var layer = Fields.Layer;
        var count = Fields.Count;
        _record.Inner = default;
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
                && !_record.VerdictIsFinal
                && Fields[inner][1..].TrimStart((byte)' ') is [(byte)'"', ..]
            )
            {
                _record.Reject(
                    "the JSON inside this record is broken or cut short; check the sender's limit on message size"
                );
            }
        }
    }

    private void Finish(FieldName? utc)
    {
        var record = _record;
        for (
            var wrappers = 0;
            wrappers < MostWrappers && !record.Inner.IsEmpty && record.Kind != ReadingKind.Rejected;
            wrappers++
        )
        {
            Unwrap();
        }

        if (_timeField is not null)
        {
            record.TimeIsFinal = false;
            TimeFieldSearch.Take(record, Fields.FindAnywhere(_timeField), _timeField.Names[0]);
        }

        if (
            utc is not null
            && utc.Names.Contains(record.TimeField, StringComparer.OrdinalIgnoreCase)
        )
        {
            record.Timestamp = record.Timestamp with
            {
                OffsetMinutes = record.Timestamp.OffsetMinutes ?? 0,
            };
        }

        if (_forced is not null && !_forcedSeen && record.Kind != ReadingKind.Rejected)
        {
            record.Reject($"the record is {record.Format}, not {_forced.Name}; check --format");
        }

        record.Entity = _entityField is null ? record.Entity : Fields.FindAnywhere(_entityField);
        Filter.Apply(record);
        if (record.Kind is ReadingKind.Attack or ReadingKind.Spend)
        {
            Check(record);
        }

        sink.Accept(record);
    }

    private void Check(ParsedRecord record)
    {
        if (!record.HasTime)
        {
            record.Reject(TimeFieldSearch.WhyNoTime(record));
        }
        else if (
            record.Time.Start + record.Time.Length == CutAt
            && !(record.Timestamp.HasClock && Fields[record.Time].ContainsAny(":.,"u8))
        )
        {
            record.Reject(CutShort);
        }
        else if (
            _entityField is not null
            && record.Entity.IsEmpty
            && record.Kind == ReadingKind.Attack
        )
        {
            record.Reject(
                $"there is no entity in '{_entityField.Names[0]}'; check --entity-field. The record has: {Fields.Names()}"
            );
        }
        else if (Math.Max(record.Entity.Length, record.Id.Length) > Limits.TextBytes)
        {
            record.Reject($"the entity or id is longer than {Limits.TextBytes:N0} bytes");
        }

        (record.Entity, record.Source, record.Signature) = (
            Shortened(record.Entity),
            Shortened(record.Source),
            Shortened(record.Signature)
        );
    }

    // Cuts between characters, so that what is left is still UTF-8.
    private TextRange Shortened(TextRange text)
    {
        var length = Math.Min(text.Length, Limits.TextBytes);
        while (length < text.Length && length > 0 && (Fields[text][length] & 0xC0) == 0x80)
        {
            length--;
        }

        return length == 0 ? default : Fields.Trim(text with { Length = length });
    }
}
