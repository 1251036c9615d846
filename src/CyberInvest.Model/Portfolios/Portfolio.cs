using System.Collections.Immutable;

namespace CyberInvest.Model;

/// <summary>Several threats and several controls: all that a portfolio file holds.</summary>
/// <remarks>
/// <see cref="PortfolioFile"/> checks the figures, and this type does not. To learn whether two
/// portfolios say the same, compare what <see cref="PortfolioFile.Write"/> gives for them.
/// </remarks>
internal sealed record Portfolio
{
    public const int MaxThreats = 100;
    public const int MaxControls = 100;
    public const int MaxOffers = 50;

    /// <summary>Over all threats. A forecast takes time cubic in their number.</summary>
    public const int MaxExcitations = 1000;

    public required PortfolioEconomics Economics { get; init; }

    /// <summary>
    /// At least one, in the file's order. New attacks among them rebuild the process.
    /// </summary>
    public required ImmutableArray<PortfolioThreat> Threats
    {
        get;
        init
        {
            var keepsAttacks = !field.IsDefault && PortfolioProcess.IsSame(field, value);
            field = value;
            if (!keepsAttacks)
            {
                Attacks = PortfolioProcess.Of(value);
                UsualRates = PortfolioProcess.UsualRates(value, Attacks);
            }
        }
    }

    /// <summary>In the file's order. With none, the portfolio only measures risk.</summary>
    public ImmutableArray<Control> Controls { get; init; } = [];

    public RiskAppetite Risk { get; init; } = RiskAppetite.Neutral;

    /// <summary>The file's offers, without <see cref="InsuranceOffer.None"/>.</summary>
    public ImmutableArray<InsuranceOffer> Insurance { get; init; } = [];

    /// <summary>What counts as an attack, before it is given to a threat.</summary>
    public CountingRules Counting { get; init; } = new();

    /// <summary>
    /// The figures marked as guesses, each named by its <see cref="FigurePath"/>.
    /// </summary>
    public ImmutableArray<string> Guesses { get; init; } = [];

    /// <summary>The file that it was read from, for messages.</summary>
    public string FileName { get; init; } = "portfolio";

    /// <summary>
    /// The attacks of all threats, in the same order. A threat without a feed has a rate of zero
    /// here, and steady incidents.
    /// </summary>
    public HawkesProcess Attacks { get; private init; } = null!;

    /// <summary>
    /// The attacks a year at which each threat has its stated incidents. Always above zero: it is 1
    /// for a threat without a feed, whose <see cref="PortfolioThreat.FollowsFeed"/> is 0.
    /// </summary>
    public SmallVector UsualRates { get; private init; }

    /// <summary>The usual attacks a year, over the threats that have a feed.</summary>
    public double UsualAttackRate =>
        Enumerable
            .Range(0, Threats.Length)
            .Where(threat => Threats[threat].Attacks is not null)
            .Sum(threat => UsualRates[threat]);

    public SmallVector InitialLevels =>
        SmallVector.Of([.. Controls.Select(control => control.InitialLevel)]);

    /// <summary>The index of a threat, or -1.</summary>
    public int IndexOfThreat(string name) =>
        Threats.Select(threat => threat.Name).ToList().IndexOf(name);

    /// <summary>The index of a control, or -1.</summary>
    public int IndexOfControl(string name) =>
        Controls.Select(control => control.Name).ToList().IndexOf(name);

    /// <summary>1 − w + w·λ/usual: a threat's incidents at a λ, over its usual ones.</summary>
    public double FeedFactor(int threat, double intensity)
    {
        var weight = Threats[threat].FollowsFeed;
        return 1 - weight + (weight * intensity / UsualRates[threat]);
    }

    /// <summary>Π f(H)/f(H₀): a threat's incidents at these levels, over today's.</summary>
    public double DefenceFactor(int threat, SmallVector levels)
    {
        var name = Threats[threat].Name;
        var factor = 1.0;
        foreach (var (index, control) in Controls.Index())
        {
            factor *= control.ShareLetThrough(name, levels[index]);
            factor /= control.ShareLetThrough(name, control.InitialLevel);
        }

        return factor;
    }

    /// <summary>A threat's incidents a year, at its λ and the levels of all controls.</summary>
    public double IncidentRate(int threat, double intensity, SmallVector levels) =>
        Threats[threat].IncidentsPerYear.Mean
        * FeedFactor(threat, intensity)
        * DefenceFactor(threat, levels);
}
