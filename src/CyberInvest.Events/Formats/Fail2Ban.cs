namespace CyberInvest.Events;

/// <summary>
/// fail2ban, in its own log or through syslog. A ban is an attack; the failures that led to it, and
/// restored bans, are not.
/// </summary>
/// <remarks><c>fail2ban.actions [812]: NOTICE [jail] Ban address</c></remarks>
internal sealed class Fail2Ban() : LineFormat("fail2ban")
{
    private static readonly FieldName Program = new("program");
    private static readonly FieldName Action = new("action");

    public override bool TryRead(TextRange line, Fields fields, ParsedRecord record)
    {
        if (!record.HasTime || !IsFromFail2Ban(line, fields))
        {
            return false;
        }

        var jail = FindJail(line, fields, out var rest);
        var action = Syslog.TakeWord(ref rest, fields);
        var source = Syslog.TakeWord(ref rest, fields);

        // As in "Restore Ban address".
        if (fields[source].SequenceEqual("Ban"u8))
        {
            source = Syslog.TakeWord(ref rest, fields);
        }

        fields.Add("jail"u8, jail);
        fields.Add("action"u8, action);

        // The recidive jail bans again those whom other jails have banned.
        var isBan =
            fields[action].SequenceEqual("Ban"u8) && !fields[jail].SequenceEqual("recidive"u8);
        var signature = fields.Store("fail2ban: "u8, fields[jail]);
        record.AttackIf(isBan, record.Reasons.NotANewBan, Action);
        record.Describe(source, signature, isBan ? Severity.Medium : Severity.Low);
        return true;
    }

    private static bool IsFromFail2Ban(TextRange line, Fields fields) =>
        fields[line].StartsWith("fail2ban."u8)
        || fields[fields.FindAnywhere(Program)].StartsWith("fail2ban"u8);

    private static TextRange FindJail(TextRange line, Fields fields, out TextRange rest)
    {
        rest = default;
        var close = fields[line].IndexOf("] "u8);
        if (close < 0)
        {
            return default;
        }

        var open = fields[line][..close].LastIndexOf((byte)'[');
        if (open < 0)
        {
            return default;
        }

        rest = fields.Trim(line.Slice(close + 1));
        return line.Slice(open + 1, close - open - 1);
    }
}
