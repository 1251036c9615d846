namespace CyberInvest.Events;

/// <summary>
/// A time and a count and nothing else, as a chart's export has. Each row stands for that many
/// attacks.
/// </summary>
internal sealed class CountTable() : FieldFormat("tally", rank: 4)
{
    public static readonly FieldName Count = new(
        "count",
        "count_",
        "count of records",
        "attacks",
        "alerts",
        "events",
        "incidents"
    );

    // Splunk's timechart adds these.
    private static readonly FieldName Span = new("_span");
    private static readonly FieldName SpanDays = new("_spandays");

    public override bool Recognises(Fields fields) =>
        fields.Count - fields.Layer is <= 4 and var width
        && fields.Number(Count) is not null
        && fields.Has(TimeFieldSearch.Usual)
        && width == 2 + (fields.Has(Span) ? 1 : 0) + (fields.Has(SpanDays) ? 1 : 0);

    public override void Read(Fields fields, ParsedRecord record)
    {
        record.TimeFrom(TimeFieldSearch.Usual);
        record.Repeat(fields.Find(Count));
        if (fields.Number(Count) == 0)
        {
            record.Ignore("a count of zero");
        }
    }
}
