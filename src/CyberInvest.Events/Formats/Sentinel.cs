namespace CyberInvest.Events;

/// <summary>Microsoft Sentinel's SecurityAlert table. An updated alert repeats its id.</summary>
internal sealed class Sentinel() : FieldFormat("sentinel")
{
    private static readonly FieldName Id = new("SystemAlertId");
    private static readonly FieldName Word = new("AlertSeverity");
    private static readonly FieldName Time = new("StartTime", "TimeGenerated");
    private static readonly FieldName Signature = new("AlertName", "DisplayName");
    private static readonly FieldName Entities = new("Entities");

    public override bool Recognises(Fields fields) =>
        fields.Has(Id) || (fields.Has(Word) && fields.Has(Time));

    public override void Read(Fields fields, ParsedRecord record)
    {
        var severity = Severities.OfWord(fields[Word]);
        record.TimeFrom(Time);
        record.AttackIf(severity != Severity.Info, "an informational Sentinel alert", Word);
        record.Describe(Address(fields), fields.Find(Signature), severity, fields.Find(Id));
    }

    // The first address among the entities, which are JSON, often inside a string.
    private static TextRange Address(Fields fields)
    {
        var entities = fields.Whole(Entities);
        var bytes = fields[entities];
        var key = bytes.IndexOf("\"Address\""u8);
        var value = key < 0 ? [] : bytes[(key + 9)..].TrimStart(" :\r\n"u8);
        return value is [(byte)'"', ..] && value[1..].IndexOf((byte)'"') is > 0 and var length
            ? entities.Slice(bytes.Length - value.Length + 1, length)
            : default;
    }
}
