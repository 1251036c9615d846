using System.Collections.Immutable;

namespace CyberInvest.Model;

/// <summary>One kind of incident, what it costs, and the attacks that lead to it.</summary>
/// <param name="Name">The user's text.</param>
/// <param name="IncidentsPerYear">With today's defences and a usual number of attacks.</param>
/// <param name="Loss">What one incident costs.</param>
internal sealed record PortfolioThreat(string Name, Uncertain IncidentsPerYear, LossLaw Loss)
{
    /// <summary>The file's <c>follows_feed</c>, which applies once there is a feed.</summary>
    public double StatedFollowsFeed { get; init; } = 1;

    /// <summary>w, the share of incidents that move with the attacks; 0 without a feed.</summary>
    public double FollowsFeed => HasFeed ? StatedFollowsFeed : 0;

    /// <summary>The conditions that choose its attacks from a log.</summary>
    public ImmutableArray<string> Where { get; init; } = [];

    /// <summary>The line of <see cref="Where"/> in the file, or 0.</summary>
    public int WhereLine { get; init; }

    /// <summary>Null until a fit or the user describes them.</summary>
    public ThreatAttacks? Attacks { get; init; }

    public bool HasFeed => Attacks is not null;
}
