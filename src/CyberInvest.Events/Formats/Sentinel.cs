namespace CyberInvest.Events;

/// <summary>Microsoft Sentinel's SecurityAlert table. An updated alert repeats its id.</summary>
internal sealed class Sentinel() : FieldFormat("sentinel")
{
    private static readonly FieldName Id = new("SystemAlertId");
    private static readonly FieldName SeverityField = new("AlertSeverity");
    private static readonly FieldName Time = new("StartTime", "TimeGenerated");
    private static readonly FieldName Signature = new("AlertName", "DisplayName");
    private static readonly FieldName Entities = new("Entities");

    public override bool Recognises(Fields fields) =>
        fields.Has(Id) || (fields.Has(SeverityField) && fields.Has(Time));

    public override void Read(Fields fields, ParsedRecord record)
    {
        var severity = Severities.OfWord(fields[SeverityField]);
        record.TimeFrom(Time);
        record.AttackIf(
            severity != Severity.Info,
            "an informational Sentinel alert",
            SeverityField
        );
        record.Describe(Address(fields), fields.Find(Signature), severity, fields.Find(Id));
    }

    // The first address among the entities, which are JSON, often inside a string.
    private static TextRange Address(Fields fields)
    {
        var entities = fields.Whole(Entities);
        var bytes = fields[entities];
        var key = "\"Address\""u8;
        var keyStart = bytes.IndexOf(key);
        if (keyStart < 0)
        {
            return default;
        }

        var value = bytes[(keyStart + key.Length)..].TrimStart(" :\r\n"u8);
        if (!value.StartsWith((byte)'"'))
        {
            return default;
        }

        var start = bytes.Length - value.Length + 1;
        var length = bytes[start..].IndexOf((byte)'"');
        return length > 0 ? entities.Slice(start, length) : default;
    }
}
