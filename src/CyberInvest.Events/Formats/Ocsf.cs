namespace CyberInvest.Events;

/// <summary>
/// OCSF detection and security findings. One counts when it is created; updating or closing it is
/// the same finding again.
/// </summary>
internal sealed class Ocsf() : FieldFormat("ocsf", rank: 30)
{
    // The schema's numbers for classes, activities and severities.
    private const int SecurityFinding = 2001;
    private const int DetectionFinding = 2004;
    private const int Update = 2;
    private const int Close = 3;
    private const int Informational = 1;
    private const int Fatal = 6;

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
    private static readonly FieldName SeverityField = new("severity");

    public override bool Recognises(Fields fields) => fields.Has(Class);

    public override void Read(Fields fields, ParsedRecord record)
    {
        // Some senders write 0 for a start they do not know.
        var hasStart = record.TimeFrom(Began) && record.HasTime;
        if (!hasStart)
        {
            record.TimeFrom(Created);
        }

        if (fields.Number(Class) is DetectionFinding or SecurityFinding)
        {
            var isNew = fields.Number(Activity) is not (Update or Close);
            record.AttackIf(isNew, "an OCSF finding being updated or closed", Activity);
        }
        else
        {
            record.MarkAsNoAttack("an OCSF event that is not a detection finding", Class);
        }

        record.Describe(
            fields.Find(Source),
            fields.Find(Signature),
            ReadSeverity(fields),
            fields.Find(Id)
        );
    }

    // The schema numbers its levels as Severity does, and has one more above critical.
    private static Severity ReadSeverity(Fields fields)
    {
        var level = fields.Number(Level);
        if (level is >= Informational and <= Fatal)
        {
            return (Severity)Math.Min(level.Value, (int)Severity.Critical);
        }

        return Severities.OfWord(fields[SeverityField]);
    }
}
