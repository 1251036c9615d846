using System.Collections.Immutable;

namespace CyberInvest.Model;

/// <summary>One entry of a threat's <c>excited_by</c> list.</summary>
/// <param name="Threat">The name of the threat whose attacks raise it.</param>
/// <param name="Decay">How fast it fades, per year.</param>
/// <param name="Jump">What each of those attacks adds to the rate.</param>
/// <param name="Initial">What it adds at the start; null for its long-run mean.</param>
internal sealed record ExcitedBy(string Threat, double Decay, double Jump, double? Initial = null);

/// <summary>A threat's <c>attacks</c> table. Rates are per year.</summary>
/// <param name="Baseline">Its attacks when all is quiet.</param>
internal sealed record ThreatAttacks(double Baseline)
{
    /// <summary>
    /// The rate at which it has its stated incidents; null for the long-run mean.
    /// </summary>
    public double? Usual { get; init; }

    public ImmutableArray<ExcitedBy> ExcitedBy { get; init; } = [];

    /// <summary>Null when every hour of the week is alike.</summary>
    public WeeklyRhythm? Rhythm { get; init; }

    public AlertLevels AlertLevels { get; init; } = new();

    public ForecastSettings ForecastSettings { get; init; } = new();
}
