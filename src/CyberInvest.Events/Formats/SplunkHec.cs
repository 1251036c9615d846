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
        if (!fields.Has(Event))
        {
            return false;
        }

        // The collector's time is an epoch. A table of times and events has these names too.
        var hasOtherTime = fields.Has(Time) && fields.Number(Time) is null;
        if (hasOtherTime && !fields.Has(SourceType))
        {
            return false;
        }

        for (var index = fields.Layer; index < fields.Count; index++)
        {
            if (fields.At(index).IsTopLevel && !Keys.Hashes.Contains(fields.PathAt(index)))
            {
                return false;
            }
        }

        return true;
    }

    public override void Read(Fields fields, ParsedRecord record)
    {
        record.TimeIsFinal = record.TimeFrom(Time);
        var text = fields.Whole(Event);
        if (
            !record.UsesFirstRules
            && !LineShapes.IsLogLine(fields[text])
            && CarriedLine.IsUnmistakable(fields[text])
        )
        {
            record.ChangedRule = Name;
            CarriedLine.Read(program: default, text, record);
            return;
        }

        record.Inner = text;
    }
}
