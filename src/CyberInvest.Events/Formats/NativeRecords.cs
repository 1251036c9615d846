namespace CyberInvest.Events;

/// <summary>
/// The product's own records, and any others of no known format: each one is an attack.
/// </summary>
internal static class NativeRecords
{
    public const string Name = "native";

    // Far above any budget, and low enough that sums stay finite.
    private const double LargestSpend = 1e18;

    private static readonly FieldName Type = new("type");
    private static readonly FieldName Id = new("id", "_id");
    private static readonly FieldName Entity = new("entity");
    private static readonly FieldName Amount = new("amount");
    private static readonly FieldName SeverityField = new("severity", "urgency");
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

    public static void Read(Fields fields, ParsedRecord record, SourceSearch sources)
    {
        var usual = fields.Find(Source);
        var source = record.UsesFirstRules ? usual : sources.Find(fields, usual);
        if (source != usual && !(source.IsEmpty && usual.IsEmpty))
        {
            record.ChangedRule = Name;
        }

        var severity = Severities.OfWord(fields[SeverityField]);
        record.Describe(source, fields.Find(Signature), severity, fields.Find(Id));
        record.Entity = record.VerdictIsFinal ? default : fields.Find(Entity);

        if (fields.Is(Type, "spend"u8))
        {
            ReadSpend(fields, record);
        }
        else if (IsOwnResult(fields))
        {
            record.Ignore("a result of this program, not an attack");
        }
        else if (
            record.IsIgnoredByFormat
            && (
                record.Format == Syslog.FormatName || record.ChangedRule == WrapperSearch.FormatName
            )
        )
        {
            // JSON sent through syslog is an alert, unless it looks like structured logging.
            var isLogLine = fields.Has(Level) && fields.Has(Message);
            record.AttackIf(!isLogLine, "a program's own log line");
        }
    }

    // An output topic fed back in must not pass for attacks.
    private static bool IsOwnResult(Fields fields)
    {
        if (!fields.Has(Type))
        {
            return false;
        }

        var isSummary = fields.Is(Type, "summary"u8) && fields.Has(Records);
        var isRecommendation = fields.Is(Type, "recommendation"u8) && fields.Has(Intensity);
        return isSummary || isRecommendation || IsOwnAlert(fields);
    }

    private static bool IsOwnAlert(Fields fields)
    {
        if (!fields.Is(Type, "alert"u8))
        {
            return false;
        }

        var hasOwnState = fields.Is(AlertState, "opened"u8) || fields.Is(AlertState, "closed"u8);
        var hasOwnKind =
            fields.Is(AlertKind, "cluster"u8)
            || fields.Is(AlertKind, "silence"u8)
            || fields.Is(AlertKind, "drift"u8);
        return hasOwnState && hasOwnKind;
    }

    private static void ReadSpend(Fields fields, ParsedRecord record)
    {
        record.OverruleFormat();
        var text = fields.Find(Amount);
        var amount = fields.Number(WithDecimalPoint(text, fields));
        if (amount is >= 0 and <= LargestSpend)
        {
            record.Kind = ReadingKind.Spend;
            record.Amount = amount.Value;
        }
        else
        {
            record.Reject(
                "a spend record needs an amount of 0 or more, written like 1234.5, "
                    + $"not {fields.Quote(text)}"
            );
        }
    }

    // 12,5 and 0,250 can only have a decimal comma. 1,250 could be either, and stays unreadable.
    private static TextRange WithDecimalPoint(TextRange amount, Fields fields)
    {
        var written = fields[amount];
        var comma = written.IndexOf((byte)',');
        if (comma <= 0)
        {
            return amount;
        }

        var decimals = written[(comma + 1)..];
        var mayBeThousands = decimals.Length == 3 && written[0] != '0';
        return mayBeThousands ? amount : fields.Store(written[..comma], "."u8, decimals);
    }
}
