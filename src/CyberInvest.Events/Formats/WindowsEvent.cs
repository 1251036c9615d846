namespace CyberInvest.Events;

/// <summary>
/// Windows security events, as Sentinel's SecurityEvent table or Get-WinEvent exports them. A
/// failed logon is an attack.
/// </summary>
internal sealed class WindowsEvent() : FieldFormat("windows", rank: 55)
{
    private const int FailedLogon = 4625;

    private static readonly FieldName Code = new("EventID", "Event ID", "Id");
    private static readonly FieldName Time = new(
        "TimeGenerated",
        "TimeCreated",
        "EventTime",
        "Date and Time"
    );
    private static readonly FieldName Markers = new(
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
        && (fields.Has(Markers) || (fields.Has(SentinelCode) && fields.Has(SentinelTime)))
        && fields.Number(Code) is not null;

    public override void Read(Fields fields, ParsedRecord record)
    {
        var isFailedLogon = fields.Number(Code) == FailedLogon;
        var signature = fields.Store("Windows event "u8, fields[Code]);
        record.TimeFrom(Time);
        record.AttackIf(isFailedLogon, "a Windows event other than 4625, a failed logon", Code);
        record.Describe(fields.Find(Source), signature, Severity.Low);
    }
}
