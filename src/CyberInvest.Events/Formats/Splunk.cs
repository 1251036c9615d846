namespace CyberInvest.Events;

/// <summary>
/// Splunk's search results, as CSV or JSON. Whatever the search selected is an attack; the raw
/// event only adds detail.
/// </summary>
internal sealed class Splunk() : FieldFormat(FormatName, rank: 5)
{
    public const string FormatName = "splunk";

    private static readonly FieldName Marks = new(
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
    private static readonly FieldName Place = new("_cd");
    private static readonly FieldName Notable = new("event_id");

    // Splunk's own "source" is the name of a file.
    private static readonly FieldName Source = new("src", "src_ip");
    private static readonly FieldName Signature = new("signature", "search_name", "rule_name");
    private static readonly FieldName Word = new("severity", "urgency");

    public override bool Recognises(Fields fields) =>
        fields.Has(Marks) || (fields.Has(Preview) && fields.Has(Result));

    public override void Read(Fields fields, ParsedRecord record)
    {
        if (!fields.Has(Time) && !fields.Has(Raw) && (fields.Has(Result) || fields.Has(LastRow)))
        {
            record.Inner = fields.Whole(Result);
            if (fields.Is(Preview, "true"u8) || record.Inner.IsEmpty)
            {
                record.Ignore("a Splunk preview or end marker");
            }

            return;
        }

        record.TimeIsFinal = record.TimeFrom(Time);
        record.VerdictIsFinal = true;

        // A short event_id is a kind of event, as in Windows logs, rather than one record's id.
        var id =
            !fields[Bucket].IsEmpty && !fields[Place].IsEmpty
                ? fields.Keep(fields[Bucket], "/"u8, fields[Place])
            : fields.Number(Notable) is null ? fields.Find(Notable)
            : default;
        record.Describe(
            fields.Find(Source),
            fields.Find(Signature),
            Severities.OfWord(fields[Word]),
            id
        );
        record.Inner = fields.Find(Raw);
    }
}
