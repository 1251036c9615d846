namespace CyberInvest.Events;

/// <summary>
/// Wazuh's alerts.json. Level 5 and up is an attack, as is any Suricata alert it passes on, which
/// it always puts at level 3.
/// </summary>
internal sealed class Wazuh() : FieldFormat("wazuh", rank: 20)
{
    private static readonly FieldName Level = new("rule.level");
    private static readonly FieldName Marks = new("rule.id", "agent.name", "manager.name");
    private static readonly FieldName Rule = new("rule.level", "rule.id");
    private static readonly FieldName Time = new("timestamp", "@timestamp", "time");
    private static readonly FieldName Summary = new("rule.frequency");
    private static readonly FieldName Groups = new("rule.groups");
    private static readonly FieldName Priority = new("data.alert.severity");
    private static readonly FieldName Source = new(
        "data.srcip",
        "data.src_ip",
        "data.win.eventdata.ipAddress"
    );
    private static readonly FieldName Signature = new(
        "data.alert.signature",
        "rule.description",
        "rule.id"
    );
    private static readonly FieldName Id = new("id");

    // Ids collide under load, so a resend is known by these too.
    private static readonly FieldName Resend = new(
        "agent.name",
        "agent.id",
        "rule.id",
        "data.srcip",
        "data.src_ip",
        "full_log"
    );

    public override bool Recognises(Fields fields) => fields.Has(Level) && fields.Has(Marks);

    public override void Read(Fields fields, ParsedRecord record)
    {
        var level = fields.Number(Level);
        var priority = fields.Number(Priority);
        var isSummary =
            !fields.Find(Summary).IsEmpty
            || fields[fields.Whole(Groups)].IndexOf("authentication_failures"u8) >= 0;
        var severity = priority is not null
            ? Severities.OfPriority(priority)
            : level switch
            {
                null => Severity.Unknown,
                < 4 => Severity.Info,
                < 7 => Severity.Low,
                < 12 => Severity.Medium,
                < 15 => Severity.High,
                _ => Severity.Critical,
            };
        record.TimeFrom(Time);
        record.AttackIf(
            priority is not null || (level >= 5 && !isSummary),
            isSummary ? "a Wazuh summary of earlier alerts" : "a Wazuh alert below level 5",
            Rule
        );
        record.Describe(
            fields.Find(Source),
            fields.Find(Signature),
            severity,
            record.Qualified(fields.Find(Id), Resend)
        );
    }
}
