namespace CyberInvest.Events;

/// <summary>
/// The product's own records, and any others of no known format: each one is an attack.
/// </summary>
internal static class NativeRecords
{
    public const string Name = "native";

    private static readonly FieldName Type = new("type");
    private static readonly FieldName Id = new("id", "_id");
    private static readonly FieldName Entity = new("entity");
    private static readonly FieldName Amount = new("amount");
    private static readonly FieldName Severity = new("severity", "urgency");
    private static readonly FieldName Signature = new(
        "signature",
        "rule.name",
        "rule_name",
        "rule",
        "alert_name"
    );
    private static readonly FieldName Source = new(
        "source",
        "source.ip",
        "source_ip",
        "sourceip",
        "source_address",
        "src_ip",
        "srcip",
        "src",
        "client_ip",
        "remote_addr",
        "ip"
    );

    private static readonly FieldName Records = new("records");
    private static readonly FieldName Intensity = new("intensity");
    private static readonly FieldName AlertKind = new("kind");
    private static readonly FieldName AlertState = new("state");
    private static readonly FieldName Level = new("level");
    private static readonly FieldName Message = new("msg", "message");

    public static void Read(Fields fields, ParsedRecord record)
    {
        record.Describe(
            fields.Find(Source),
            fields.Find(Signature),
            Severities.OfWord(fields[Severity]),
            fields.Find(Id)
        );
        record.Entity = record.VerdictIsFinal ? default : fields.Find(Entity);
        if (fields.Is(Type, "spend"u8))
        {
            ReadSpend(fields, record);
        }
        else if (IsOwnResult(fields))
        {
            record.Ignore("a result of this program, not an attack");
        }
        else if (record.IsHarmless && record.Format == Syslog.FormatName)
        {
            record.AttackIf(
                !(fields.Has(Level) && fields.Has(Message)),
                "a program's own log line"
            );
        }
    }

    // An output topic fed back in must not pass for attacks.
    private static bool IsOwnResult(Fields fields) =>
        fields.Has(Type)
        && (
            (fields.Is(Type, "summary"u8) && fields.Has(Records))
            || (fields.Is(Type, "recommendation"u8) && fields.Has(Intensity))
            || (
                fields.Is(Type, "alert"u8)
                && (fields.Is(AlertState, "opened"u8) || fields.Is(AlertState, "closed"u8))
                && (
                    fields.Is(AlertKind, "cluster"u8)
                    || fields.Is(AlertKind, "silence"u8)
                    || fields.Is(AlertKind, "drift"u8)
                )
            )
        );

    private static void ReadSpend(Fields fields, ParsedRecord record)
    {
        record.Overrule();
        var text = fields.Find(Amount);
        var written = fields[text];

        // 12,5 can only have a decimal comma; 1,250 could be either.
        var comma = written.IndexOf((byte)',');
        var plain =
            comma > 0 && (written.Length - comma != 4 || written[0] == '0')
                ? fields.Keep(written[..comma], "."u8, written[(comma + 1)..])
                : text;
        if (fields.Number(plain) is >= 0 and <= 1e18 and var amount)
        {
            record.Kind = ReadingKind.Spend;
            record.Amount = amount;
        }
        else
        {
            record.Reject(
                $"a spend record needs an amount of 0 or more, written like 1234.5, not {fields.Quote(text)}"
            );
        }
    }
}
