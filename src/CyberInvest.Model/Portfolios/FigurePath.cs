namespace CyberInvest.Model;

/// <summary>
/// Names a figure by its full key in the file, such as <c>controls.mfa.half_cost</c>.
/// </summary>
internal static class FigurePath
{
    public static string Of(params IEnumerable<string> keys) =>
        string.Join('.', keys.Select(TomlText.Key));

    /// <summary>
    /// The figures that every threat and control must state, and that no log can supply.
    /// </summary>
    public static IEnumerable<string> Required(Portfolio portfolio)
    {
        foreach (var threat in portfolio.Threats)
        {
            yield return Of("threats", threat.Name, "incidents_per_year");
            yield return Of("threats", threat.Name, "loss");
        }

        foreach (var control in portfolio.Controls)
        {
            yield return Of("controls", control.Name, "half_cost");
            yield return Of("controls", control.Name, "depreciation");
            foreach (var threat in portfolio.Threats)
            {
                if (control.Stops.ContainsKey(threat.Name))
                {
                    yield return Of("controls", control.Name, "stops", threat.Name);
                }
            }
        }
    }
}
