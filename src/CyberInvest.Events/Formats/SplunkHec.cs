namespace CyberInvest.Events;

/// <summary>
/// The wrapper of Splunk's HTTP Event Collector. Its event is read by its own format, and counts if
/// it has none.
/// </summary>
internal sealed class SplunkHec() : FieldFormat("hec", rank: 60)
{
    private static readonly FieldName Event = new("event");
    private static readonly FieldName Time = new("time");
    private static readonly FieldName SourceType = new("sourcetype");
    private static readonly FieldName Keys = new(
        "time",
        "host",
        "source",
        "sourcetype",
        "index",
        "event",
        "fields"
    );

    public override bool Recognises(Fields fields)
    {
        if (
            !fields.Has(Event)
            || (fields.Has(Time) && fields.Number(Time) is null && !fields.Has(SourceType))
        )
        {
            return false;
        }

        for (var index = fields.Layer; index < fields.Count; index++)
        {
            if (fields.At(index).Parent < 0 && !Keys.Hashes.Contains(fields.PathAt(index)))
            {
                return false;
            }
        }

        return true;
    }

    public override void Read(Fields fields, ParsedRecord record)
    {
        record.TimeIsFinal = record.TimeFrom(Time);
        record.Inner = fields.Whole(Event);
    }
}
