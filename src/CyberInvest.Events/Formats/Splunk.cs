namespace CyberInvest.Events;

/// <summary>
/// Splunk's search results, as CSV or JSON. Whatever the search selected is an attack; the raw
/// event only adds detail.
/// </summary>
internal sealed class Splunk() : FieldFormat(FormatName, rank: 5)
{
    public const string FormatName = "splunk";

    private static readonly FieldName Markers = new(
        "_time",
        "_raw",
        "lastrow",
        "result._time",
        "result._raw"
    );
    private static readonly FieldName Result = new("result");
    private static readonly FieldName Preview = new("preview");
    private static readonly FieldName LastRow = new("lastrow");
    private static readonly FieldName Time = new("_time");
    private static readonly FieldName Raw = new("_raw");
    private static readonly FieldName Bucket = new("_bkt");
    private static readonly FieldName BucketOffset = new("_cd");
    private static readonly FieldName EventId = new("event_id");

    // Splunk's own "source" is the name of a file.
    private static readonly FieldName Source = new("src", "src_ip");
    private static readonly FieldName Signature = new("signature", "search_name", "rule_name");
    private static readonly FieldName SeverityField = new("severity", "urgency");

    public override bool Recognises(Fields fields) =>
        fields.Has(Markers) || (fields.Has(Preview) && fields.Has(Result));

    public override void Read(Fields fields, ParsedRecord record)
    {
        var isResult = fields.Has(Time) || fields.Has(Raw);
        if (!isResult && (fields.Has(Result) || fields.Has(LastRow)))
        {
            ReadExportWrapper(fields, record);
            return;
        }

        record.TimeIsFinal = record.TimeFrom(Time);
        record.VerdictIsFinal = true;

        var severity = Severities.OfWord(fields[SeverityField]);
        var id = ReadId(fields);
        record.Describe(fields.Find(Source), fields.Find(Signature), severity, id);
        record.Inner = fields.Find(Raw);
    }

    private static void ReadExportWrapper(Fields fields, ParsedRecord record)
    {
        record.Inner = fields.Whole(Result);
        if (fields.Is(Preview, "true"u8) || record.Inner.IsEmpty)
        {
            record.Ignore("a Splunk preview or end marker");
        }
    }

    private static TextRange ReadId(Fields fields)
    {
        var bucket = fields[Bucket];
        var offset = fields[BucketOffset];
        if (!bucket.IsEmpty && !offset.IsEmpty)
        {
            return fields.Store(bucket, "/"u8, offset);
        }

        // A numeric event_id is a kind of event, as in Windows logs, rather than one record's id.
        var eventId = fields.Find(EventId);
        return fields.Number(eventId) is null ? eventId : default;
    }
}
