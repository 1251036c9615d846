using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>What a fit found for one threat.</summary>
/// <param name="Name">The threat's.</param>
/// <param name="Count">Its attacks in the log, on all entities.</param>
/// <param name="Rate">Their yearly rate on one entity, which is also the long-run rate.</param>
/// <param name="Attacks">Its table for the portfolio file.</param>
/// <param name="Wanders">Whether its level moves without returning to a mean.</param>
internal sealed record ThreatFit(
    string Name,
    int Count,
    double Rate,
    ThreatAttacks Attacks,
    bool Wanders
)
{
    /// <summary>With fewer attacks, no part of a model could be told from chance.</summary>
    public const int FewestAttacks = 30;

    /// <summary>Whether it was given a steady rate for want of attacks.</summary>
    public bool IsTooRare => Count < FewestAttacks;

    /// <summary>The rate at which it has its stated incidents.</summary>
    public double Usual => Attacks.Usual ?? Rate;

    /// <summary>The threats that excite it, perhaps itself among them.</summary>
    public IEnumerable<string> Sources => Attacks.ExcitedBy.Select(term => term.Threat).Distinct();

    public IEnumerable<ExcitedBy> TermsFrom(string source) =>
        Attacks.ExcitedBy.Where(term => term.Threat == source);

    /// <summary>Its attacks that follow directly from one attack of the source.</summary>
    public double Followers(string source) => TermsFrom(source).Sum(term => term.Jump / term.Decay);
}
