namespace CyberInvest.Model;

/// <summary>What one threat's forecasts need to know: its <c>attacks.forecast</c> table.</summary>
internal sealed record ForecastSettings
{
    public static ForecastSettings Read(TomlEntry table)
    {
        table.AllowKeys();
        return new ForecastSettings();
    }

    /// <summary>The lines of the table, which is left out when there are none.</summary>
    public IEnumerable<TomlPair> Pairs() => [];
}
