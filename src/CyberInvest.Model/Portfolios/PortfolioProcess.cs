using System.Collections.Immutable;

namespace CyberInvest.Model;

/// <summary>Joins the attacks of a portfolio's threats into one process.</summary>
internal static class PortfolioProcess
{
    /// <summary>
    /// Its terms are the threats' <c>excited_by</c> entries, in the file's order.
    /// </summary>
    public static HawkesProcess Of(ImmutableArray<PortfolioThreat> threats) =>
        Of(
            [.. threats.Select(threat => threat.Name)],
            [.. threats.Select(threat => threat.Attacks)]
        );

    /// <summary>The same, from each threat's name and its attacks, if it has any.</summary>
    public static HawkesProcess Of(IReadOnlyList<string> names, IReadOnlyList<ThreatAttacks?> feeds)
    {
        var indexes = names.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        List<ExcitationTerm> terms = [];
        List<double?> statedStarts = [];
        foreach (var (target, feed) in feeds.Index())
        {
            foreach (var entry in feed?.ExcitedBy ?? [])
            {
                terms.Add(
                    new ExcitationTerm(target, indexes[entry.Threat], entry.Decay, entry.Jump)
                );
                statedStarts.Add(entry.Initial);
            }
        }

        ImmutableArray<Threat> sources = [.. names.Zip(feeds, AsSource)];
        var longRunRates = StationaryRates.Of(sources, [.. terms]);
        for (var i = 0; i < terms.Count; i++)
        {
            var longRunMean = terms[i].Followers * longRunRates[terms[i].Source];
            terms[i] = terms[i] with { Initial = statedStarts[i] ?? longRunMean };
        }

        return new HawkesProcess(sources, terms);
    }

    /// <summary>
    /// Whether two lists of threats differ at most in figures other than their attacks.
    /// </summary>
    public static bool IsSame(
        ImmutableArray<PortfolioThreat> first,
        ImmutableArray<PortfolioThreat> second
    ) =>
        first.SequenceEqual(second, (one, other) =>
            one.Name == other.Name && ReferenceEquals(one.Attacks, other.Attacks)
        );

    public static SmallVector UsualRates(
        ImmutableArray<PortfolioThreat> threats,
        HawkesProcess process
    )
    {
        var rates = new SmallVector.Builder(threats.Length);
        for (var i = 0; i < threats.Length; i++)
        {
            var attacks = threats[i].Attacks;
            rates[i] = attacks is null ? 1 : attacks.Usual ?? process.LongRunRates[i];
        }

        return rates.Build();
    }

    private static Threat AsSource(string name, ThreatAttacks? feed) =>
        new(name, feed?.Baseline ?? 0) { Rhythm = feed?.Rhythm };
}
