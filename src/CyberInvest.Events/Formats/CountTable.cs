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
    private static readonly FieldName[] SplunkSpans = [new("_span"), new("_spandays")];

    public override bool Recognises(Fields fields)
    {
        // A time and a count, and Splunk's additions, must be all that there is.
        var otherFields = fields.Count - fields.Layer - 2;
        if (otherFields > SplunkSpans.Length)
        {
            return false;
        }

        foreach (var span in SplunkSpans)
        {
            if (fields.Has(span))
            {
                otherFields--;
            }
        }

        return otherFields == 0
            && fields.Number(Count) is not null
            && fields.Has(TimeFieldNames.Usual);
    }

    public override void Read(Fields fields, ParsedRecord record)
    {
        record.TimeFrom(TimeFieldNames.Usual);
        record.Repeat(fields.Find(Count));
        if (fields.Number(Count) == 0)
        {
            record.Ignore("a count of zero");
        }
    }
}
