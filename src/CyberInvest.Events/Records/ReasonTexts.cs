using CyberInvest.Text;

namespace CyberInvest.Events;

/// <summary>
/// The reasons for skipping a record that name a setting. Each reader has its own, because hosts
/// spell settings differently, and words each once, because a log may give it a million times.
/// </summary>
internal sealed class ReasonTexts
{
    public string NotANewBan =>
        field ??=
            "a fail2ban line other than a new ban; "
            + $"{SettingName.Where} action=Found counts failures instead";

    public string ZeekHousekeeping =>
        field ??= $"a Zeek housekeeping notice; {SettingName.Where} note=NAME counts one kind";

    public string WebRequest => field ??= Unchosen("a web request", "status=401");

    public string W3cRequest => field ??= Unchosen("a web request", "sc-status=401");

    public string FirewallPacket => field ??= Unchosen("a packet", "action=DROP");

    public string NoKnownSeverity =>
        field ??= $"no known severity to compare with {SettingName.MinSeverity}";

    private string Format => field ??= SettingName.Format.ToString();

    private string EntityField => field ??= SettingName.EntityField.ToString();

    private string TimeField => field ??= SettingName.TimeField.ToString();

    public string WrongFormat(string? found, string required) =>
        $"the record is {found}, not {required}; check {Format}";

    public string NoEntity(string name, string fieldNames) =>
        $"there is no entity in '{name}'; check {EntityField}. The record has: {fieldNames}";

    public string NoTimeField(string fieldNames) =>
        $"no time found; name its field with {TimeField}. The record has: {fieldNames}";

    public string NotATime(string quotedValue, string name) =>
        $"{quotedValue} in {name} is not a time like 2024-03-05T10:15:32Z; see {TimeField}";

    public string TwoTimeFields(string first, string? second) =>
        $"both '{first}' and '{second}' hold times. Name the attack's time with {TimeField}";

    public string UnlikelyTimeField(string? name) =>
        $"the only time is in '{name}', which does not sound like the attack's. "
        + $"If it is, give {TimeField}";

    private static string Unchosen(string what, string example) =>
        $"{what}; choose the attacks with a condition such as {SettingName.Where} {example}";
}
