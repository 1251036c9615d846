namespace CyberInvest.Events;

/// <summary>
/// The Cowrie honeypot. Each login attempt is an attack; the rest of a session is its consequence.
/// </summary>
internal sealed class Cowrie() : FieldFormat("cowrie")
{
    private static readonly FieldName Event = new("eventid");
    private static readonly FieldName Time = new("timestamp");
    private static readonly FieldName Source = new("src_ip");

    public override bool Recognises(Fields fields) => fields[Event].StartsWith("cowrie."u8);

    public override void Read(Fields fields, ParsedRecord record)
    {
        var isLogin = fields[Event].StartsWith("cowrie.login."u8);
        var severity = fields.Is(Event, "cowrie.login.success"u8) ? Severity.Medium : Severity.Low;
        record.TimeFrom(Time);
        record.AttackIf(isLogin, "a Cowrie event that is not a login attempt", Event);
        record.Describe(fields.Find(Source), fields.Find(Event), severity);
    }
}
