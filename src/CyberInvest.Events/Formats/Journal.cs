namespace CyberInvest.Events;

/// <summary>Syslog as JSON, from <c>journalctl -o json</c> or an rsyslog template. The message is read as in a syslog line.</summary>
internal sealed class Journal() : FieldFormat("journal", rank: 70)
{
    private static readonly FieldName Marks = new("__REALTIME_TIMESTAMP", "SYSLOG_IDENTIFIER", "programname", "syslogtag");
    private static readonly FieldName Program = new("SYSLOG_IDENTIFIER", "_COMM", "programname", "syslogtag");
    private static readonly FieldName Time = new("__REALTIME_TIMESTAMP", "timereported", "@timestamp", "timestamp", "time");
    private static readonly FieldName Message = new("message", "msg");

    public override bool Recognises(Fields fields) => fields.Has(Marks) && fields.Has(Message);

    public override void Read(Fields fields, Finding finding)
    {
        finding.TimeFrom(Time);
        Syslog.ReadMessage(fields.Find(Program), fields.Trim(fields.Find(Message)), fields, finding);
    }
}
