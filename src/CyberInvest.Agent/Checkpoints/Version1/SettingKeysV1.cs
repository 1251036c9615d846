namespace CyberInvest.Agent.Version1;

/// <summary>The keys under which version 1 stores settings. They never change.</summary>
internal static class SettingKeysV1
{
    public const string Format = "--format";
    public const string TimeField = "--time-field";
    public const string EntityField = "--entity-field";
    public const string Zone = "--zone";
    public const string Year = "--year";
    public const string DateOrder = "--date-order";
    public const string Where = "--where";
    public const string MinSeverity = "--min-severity";
    public const string Group = "--group";
    public const string Start = "--start";
    public const string Horizon = "--horizon";
    public const string Spend = "--spend";
}
