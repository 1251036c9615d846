namespace CyberInvest.Events;

/// <summary>
/// Elastic Common Schema, from JSON or Kibana's CSV. Alerts and signals are attacks; another
/// event's message may hold one.
/// </summary>
internal sealed class Elastic() : FieldFormat("elastic", rank: 40)
{
    private static readonly FieldName Markers = new(
        "event.kind",
        "ecs.version",
        "kibana.alert.uuid",
        "kibana.alert.rule.name"
    );
    private static readonly FieldName Kind = new("event.kind");
    private static readonly FieldName Alert = new(
        "kibana.alert.uuid",
        "kibana.alert.rule.name",
        "signal.rule.name"
    );
    private static readonly FieldName Time = new(
        "kibana.alert.original_time",
        "signal.original_time",
        "@timestamp",
        "timestamp",
        "time"
    );
    private static readonly FieldName Id = new("kibana.alert.uuid", "event.id", "_id");
    private static readonly FieldName Source = new("source.ip", "source.address", "client.ip");
    private static readonly FieldName Signature = new(
        "kibana.alert.rule.name",
        "signal.rule.name",
        "rule.name",
        "rule.description"
    );
    private static readonly FieldName SharedByResends = new([.. Signature.Names, .. Source.Names]);
    private static readonly FieldName SeverityField = new(
        "kibana.alert.severity",
        "signal.rule.severity",
        "event.severity"
    );
    private static readonly FieldName Module = new("event.module", "event.dataset");
    private static readonly FieldName Message = new("event.original", "message");

    private static readonly FieldName Program = new(
        "process.name",
        "log.syslog.appname",
        "syslog.identifier"
    );
    private static readonly FieldName SshOutcome = new("system.auth.ssh.event");
    private static readonly FieldName SshMethod = new("system.auth.ssh.method");

    public override bool Recognises(Fields fields) => fields.Has(Markers);

    public override void Read(Fields fields, ParsedRecord record)
    {
        var isAlert =
            fields.Is(Kind, "alert"u8)
            || fields.Is(Kind, "signal"u8)
            || !fields.Find(Alert).IsEmpty;
        record.TimeFrom(Time);
        record.AttackIf(isAlert, "an Elastic event that is not an alert or signal", Kind);

        // From Zeek, event.id is the connection's, which many notices may share. From CEF it may be
        // a type of event.
        var module = fields[Module];
        var id = fields.Find(Id);
        if (module.StartsWith("zeek"u8) || module.StartsWith("cef"u8))
        {
            id = record.QualifyId(id, SharedByResends);
        }

        record.Describe(
            fields.Find(Source),
            fields.Find(Signature),
            ReadSeverity(fields, module),
            id
        );
        if (!isAlert)
        {
            ReadEvent(fields, record);
        }
    }

    // A shipper may have parsed the event, or passed it on whole.
    private static void ReadEvent(Fields fields, ParsedRecord record)
    {
        var message = fields.Find(Message);
        var program = fields.Find(Program);
        if (record.UsesFirstRules)
        {
            record.Inner = message;
        }
        else if (WindowsEvent.IsEvent(fields))
        {
            WindowsEvent.Judge(fields, record);
        }
        else if (message.IsEmpty && fields.Is(SshOutcome, "Failed"u8))
        {
            record.AttackIf(!fields.Is(SshMethod, "publickey"u8), "a key that was not accepted");
            record.Describe(source: default, fields.Store("sshd: failed password"u8), Severity.Low);
        }
        else if (
            !LineShapes.IsLogLine(fields[message])
            && (!program.IsEmpty || CarriedLine.IsUnmistakable(fields[message]))
        )
        {
            CarriedLine.Read(program, message, record);
            if (record.IsIgnoredByFormat)
            {
                record.MarkAsNoAttack(record.Reason!, Kind);
            }
        }
        else
        {
            record.Inner = message;
        }
    }

    // A number in event.severity is on the scale of whatever sent it.
    private static Severity ReadSeverity(Fields fields, ReadOnlySpan<byte> module)
    {
        var text = fields.Find(SeverityField);
        if (fields.Number(text) is not { } number)
        {
            return Severities.OfWord(fields[text]);
        }

        if (module.StartsWith("suricata"u8) || module.StartsWith("snort"u8))
        {
            return Severities.OfPriority(number);
        }

        if (module.StartsWith("cef"u8))
        {
            return Severities.OutOfTen(fields, text);
        }

        return OfRiskScore(number);
    }

    // The four values that Elastic's own products write.
    private static Severity OfRiskScore(double score) =>
        score switch
        {
            21 => Severity.Low,
            47 => Severity.Medium,
            73 => Severity.High,
            99 => Severity.Critical,
            _ => Severity.Unknown,
        };
}
