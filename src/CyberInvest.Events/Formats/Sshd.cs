namespace CyberInvest.Events;

/// <summary>
/// OpenSSH writes up to three lines for one wrong password. Only "Failed password" counts, so each
/// attempt counts once.
/// </summary>
internal static class Sshd
{
    public static bool TryRead(
        TextRange program,
        TextRange message,
        Fields fields,
        ParsedRecord record
    )
    {
        var bytes = fields[message];
        var name = fields[program];
        if (!name[(name.LastIndexOf((byte)'/') + 1)..].StartsWith("sshd"u8))
        {
            return false;
        }

        // The attacker chooses the user name, so the address is the one after the last " from ".
        var from =
            bytes.LastIndexOf(" from "u8) is >= 0 and var last ? last + 6
            : bytes.IndexOf("rhost="u8) is >= 0 and var host ? host + 6
            : bytes.Length;
        var source = message.Slice(
            from,
            bytes[from..].IndexOfAny(" \t"u8) is >= 0 and var length ? length : bytes.Length - from
        );
        var failed =
            bytes.StartsWith("Failed password for "u8)
            || bytes.StartsWith("Failed keyboard-interactive"u8);
        record.AttackIf(failed, "an sshd line other than a failed password");
        record.Describe(
            source,
            failed ? fields.Keep("sshd: failed password"u8) : message,
            failed ? Severity.Low : Severity.Unknown
        );
        if (failed && bytes.IndexOf(" for "u8) + 5 is > 4 and var user && user <= from - 6)
        {
            user += bytes[user..(from - 6)].StartsWith("invalid user "u8) ? 13 : 0;
            fields.Add("user"u8, message.Slice(user, from - 6 - user));
        }

        record.LastFailure =
            failed && message.Length <= Limits.TextBytes ? fields.Decode(message) : null;
        if (failed && record.Kind == ReadingKind.Attack && !record.VerdictIsFinal && source.IsEmpty)
        {
            record.Reject("the line is cut short before its address");
        }

        return true;
    }
}
