namespace CyberInvest.Events;

/// <summary>
/// OCSF detection and security findings. One counts when it is created; updating or closing it is
/// the same finding again.
/// </summary>
internal sealed class Ocsf() : FieldFormat("ocsf", rank: 30)
{
    private static readonly FieldName Class = new("class_uid");
    private static readonly FieldName Activity = new("activity_id");
    private static readonly FieldName Began = new(
        "start_time",
        "start_time_dt",
        "finding_info.first_seen_time",
        "finding_info.first_seen_time_dt",
        "finding.first_seen_time"
    );

    private static readonly FieldName Created = new("time", "time_dt");
    private static readonly FieldName Id = new("finding_info.uid", "finding.uid");
    private static readonly FieldName Signature = new(
        "finding_info.title",
        "finding.title",
        "message"
    );
    private static readonly FieldName Source = new("evidences.src_endpoint.ip", "src_endpoint.ip");
    private static readonly FieldName Level = new("severity_id");
    private static readonly FieldName Word = new("severity");

    public override bool Recognises(Fields fields) => fields.Has(Class);

    public override void Read(Fields fields, ParsedRecord record)
    {
        // Some senders write 0 for a start they do not know.
        _ = (record.TimeFrom(Began) && record.HasTime) || record.TimeFrom(Created);
        if (fields.Number(Class) is 2004 or 2001)
        {
            record.AttackIf(
                fields.Number(Activity) is not (2 or 3),
                "an OCSF finding being updated or closed",
                Activity
            );
        }
        else
        {
            record.AttackIf(false, "an OCSF event that is not a detection finding", Class);
        }

        var severity = fields.Number(Level) is >= 1 and <= 6 and var level
            ? (Severity)Math.Min(level, 5)
            : Severities.OfWord(fields[Word]);
        record.Describe(fields.Find(Source), fields.Find(Signature), severity, fields.Find(Id));
    }
}
