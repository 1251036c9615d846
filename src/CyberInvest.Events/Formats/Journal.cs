namespace CyberInvest.Events;

/// <summary>
/// Syslog in fields, from <c>journalctl -o json</c>, an rsyslog template or Sentinel's Syslog
/// table. The message is read as in a line.
/// </summary>
internal sealed class Journal() : FieldFormat("journal", rank: 70)
{
    private static readonly FieldName Markers = new(
        "__REALTIME_TIMESTAMP",
        "SYSLOG_IDENTIFIER",
        "programname",
        "syslogtag",
        "SyslogMessage"
    );
    private static readonly FieldName Program = new(
        "SYSLOG_IDENTIFIER",
        "_COMM",
        "programname",
        "syslogtag",
        "ProcessName"
    );
    private static readonly FieldName Time = new(
        "__REALTIME_TIMESTAMP",
        "timereported",
        "@timestamp",
        "timestamp",
        "time",
        "EventTime",
        "TimeGenerated"
    );

    private static readonly FieldName Message = new("message", "msg", "SyslogMessage");

    public override bool Recognises(Fields fields) => fields.Has(Markers) && fields.Has(Message);

    public override void Read(Fields fields, ParsedRecord record)
    {
        record.TimeFrom(Time);
        var message = fields.Trim(fields.Find(Message));
        SyslogMessage.Read(fields.Find(Program), message, fields, record);
    }
}
