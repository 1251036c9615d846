namespace CyberInvest.Agent.Version1;

/// <summary>The keys under which version 1 stores settings. They never change.</summary>
internal static class SettingKeysV1
{
    // Constants would be compiled into their users, where the tests allow no flag.
    public static readonly string Format = "--format";
    public static readonly string TimeField = "--time-field";
    public static readonly string EntityField = "--entity-field";
    public static readonly string Zone = "--zone";
    public static readonly string Year = "--year";
    public static readonly string DateOrder = "--date-order";
    public static readonly string Where = "--where";
    public static readonly string MinSeverity = "--min-severity";
    public static readonly string Group = "--group";
    public static readonly string Start = "--start";
    public static readonly string Horizon = "--horizon";
    public static readonly string Spend = "--spend";
}
