using CyberInvest.Events;
using CyberInvest.Model;

namespace CyberInvest.Agent;

/// <summary>Gives a library user's attacks to the threats that they name.</summary>
/// <param name="portfolio">Null for the paper's model, whose one threat takes every attack.</param>
internal sealed class NamedThreats(Portfolio? portfolio)
{
    public const int None = -1;

    private readonly int _ofTheRest = portfolio?.ThreatOfTheRest() ?? 0;
    private readonly Dictionary<string, int> _indexes = portfolio
        ?.Threats.Index()
        .ToDictionary(pair => pair.Item.Name, pair => pair.Index)
        ?? [];

    /// <summary>The index of the attack's threat, or <see cref="None"/>.</summary>
    public int IndexOf(in Attack attack) =>
        attack.Threat is null ? _ofTheRest : _indexes.GetValueOrDefault(attack.Threat, _ofTheRest);
}
