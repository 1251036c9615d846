namespace CyberInvest.Events;

/// <summary>
/// fail2ban, in its own log or through syslog. A ban is an attack; the failures that led to it, and
/// restored bans, are not.
/// </summary>
internal sealed class Fail2Ban() : LineFormat("fail2ban", rank: 50)
{
    private static readonly FieldName Program = new("program");
    private static readonly FieldName Action = new("action");

    public override bool TryRead(TextRange line, Fields fields, ParsedRecord record)
    {
        // fail2ban.actions [812]: NOTICE [jail] Ban address
        var bytes = fields[line];
        if (
            !record.HasTime
            || (
                !bytes.StartsWith("fail2ban."u8)
                && !fields[fields.FindAnywhere(Program)].StartsWith("fail2ban"u8)
            )
        )
        {
            return false;
        }

        var close = bytes.IndexOf("] "u8);
        var open = close < 0 ? -1 : bytes[..close].LastIndexOf((byte)'[');
        var rest = open < 0 ? default : fields.Trim(line.Slice(close + 1, line.Length - close - 1));
        var jail = fields.Add(
            "jail"u8,
            open < 0 ? default : line.Slice(open + 1, close - open - 1)
        );
        var action = fields.Add("action"u8, Syslog.TakeWord(ref rest, fields));
        var source = Syslog.TakeWord(ref rest, fields);
        source = fields[source].SequenceEqual("Ban"u8) ? Syslog.TakeWord(ref rest, fields) : source;

        // The recidive jail bans again those whom other jails have banned.
        var isBan =
            fields[action].SequenceEqual("Ban"u8) && !fields[jail].SequenceEqual("recidive"u8);
        record.AttackIf(
            isBan,
            "a fail2ban line other than a new ban; --where action=Found counts failures instead",
            Action
        );
        record.Describe(
            source,
            fields.Keep("fail2ban: "u8, fields[jail]),
            isBan ? Severity.Medium : Severity.Low
        );
        return true;
    }
}
