namespace CyberInvest.Model;

/// <summary>Where one threat's alerts open: its <c>attacks.alerts</c> table.</summary>
internal sealed record AlertLevels
{
    public static AlertLevels Read(TomlEntry table)
    {
        table.AllowKeys();
        return new AlertLevels();
    }

    /// <summary>The lines of the table, which is left out when there are none.</summary>
    public IEnumerable<TomlPair> Pairs() => [];
}
