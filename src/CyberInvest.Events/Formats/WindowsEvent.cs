namespace CyberInvest.Events;

/// <summary>
/// Windows security events, as Sentinel's SecurityEvent table or Get-WinEvent exports them. A
/// failed logon is an attack.
/// </summary>
internal sealed class WindowsEvent() : FieldFormat("windows", rank: 55)
{
    private static readonly FieldName Code = new("EventID", "Event ID", "Id");
    private static readonly FieldName Time = new(
        "TimeGenerated",
        "TimeCreated",
        "EventTime",
        "Date and Time"
    );
    private static readonly FieldName Marks = new(
        "Computer",
        "MachineName",
        "ProviderName",
        "Channel",
        "Task Category",
        "Activity"
    );
    private static readonly FieldName SentinelCode = new("EventID");
    private static readonly FieldName SentinelTime = new("TimeGenerated");
    private static readonly FieldName Source = new("IpAddress");

    public override bool Recognises(Fields fields) =>
        fields.Has(Time)
        && (fields.Has(Marks) || (fields.Has(SentinelCode) && fields.Has(SentinelTime)))
        && fields.Number(Code) is not null;

    public override void Read(Fields fields, ParsedRecord record)
    {
        record.TimeFrom(Time);
        record.AttackIf(
            fields.Number(Code) == 4625,
            "a Windows event other than 4625, a failed logon",
            Code
        );
        record.Describe(
            fields.Find(Source),
            fields.Keep("Windows event "u8, fields[Code]),
            Severity.Low
        );
    }
}
