using System.Collections.Immutable;
using CyberInvest.Model;

namespace CyberInvest.Tests.Solver.Portfolios;

/// <summary>
/// Draws a portfolio from a seed. The same seed in another unit is the same model.
/// </summary>
internal sealed class RandomPortfolio(ulong seed)
{
    private readonly SeededRandom _random = new(seed);

    /// <summary>The size of the money unit's figures.</summary>
    public double Money { get; init; } = 1;

    /// <summary>Each control's rollout time is within a factor of 3 of this.</summary>
    public double RolloutYears { get; init; } = 0.25;

    public int? Threats { get; init; }

    public int? Controls { get; init; }

    public int MostTermsPerThreat { get; init; } = 3;

    public Portfolio Draw()
    {
        var threats = Threats ?? 1 + Below(4);
        var controls = Controls ?? 1 + Below(5);
        var exponent = Chance(0.3) ? 1 : Between(0.2, 0.9);
        var terminalWeight = Chance(0.3) ? Between(0.1, 1.5) : 0;
        return new Portfolio
        {
            Economics = new PortfolioEconomics(Spread(0.3, 10))
            {
                DiscountRate = Chance(0.7) ? Between(0, 0.2) : 0,
                Budget = Chance(0.4) ? Money * controls * Spread(1, 100) : null,

                // Above 1, a straight terminal value pays for ever more, without limit but haste.
                TerminalWeight = terminalWeight * Math.Pow(Money, 1 - exponent) / (1 + exponent),
                TerminalExponent = exponent,
            },
            Threats = [.. Enumerable.Range(0, threats).Select(index => Threat(index, threats))],
            Controls = [.. Enumerable.Range(0, controls).Select(index => Control(index, threats))],
            Risk = Chance(0.3) ? new RiskAppetite(Money * 500, 3) : RiskAppetite.Neutral,
        };
    }

    private PortfolioThreat Threat(int index, int threats)
    {
        var median = Money * Spread(5, 500);
        var loss = LossLaw.FromMedian(median, median * Spread(2, 20));
        return new PortfolioThreat($"t{index}", Uncertain.Exactly(Spread(0.05, 5)), loss)
        {
            StatedFollowsFeed = Chance(0.5) ? 1 : Between(0, 1),
            Attacks = index == 0 || Chance(0.8) ? Attacks(index, threats) : null,
        };
    }

    /// <summary>Each threat's followers add up to under 1, so the process is stable.</summary>
    private ThreatAttacks Attacks(int index, int threats)
    {
        var baseline = Spread(10, 300);
        var terms = 1 + Below(MostTermsPerThreat);
        var followers = Between(0.1, 0.95) / terms;
        List<ExcitedBy> entries = [];
        for (var term = 0; term < terms; term++)
        {
            var source = Chance(0.7) ? index : Below(threats);
            var decay = term == 0 ? Spread(1, 100) : Spread(1, 1e7);
            double? initial = Chance(0.5) ? baseline * Spread(0.01, 30) : null;
            entries.Add(new ExcitedBy($"t{source}", decay, followers * decay, initial));
        }

        return new ThreatAttacks(baseline) { ExcitedBy = [.. entries] };
    }

    private Control Control(int index, int threats)
    {
        var stops = ImmutableDictionary.CreateBuilder<string, Uncertain>();
        for (var threat = 0; threat < threats; threat++)
        {
            if (threat == index % threats || Chance(Math.Min(0.5, 5.0 / threats)))
            {
                stops[$"t{threat}"] = Uncertain.Exactly(Chance(0.1) ? 1 : Between(0.05, 0.95));
            }
        }

        var halfCost = Money * Spread(1, 300);
        var depreciation = Chance(0.15) ? 0 : Spread(0.05, 3);
        return new Control(
            $"c{index}",
            Uncertain.Exactly(halfCost),
            depreciation,
            stops.ToImmutable()
        )
        {
            RolloutYears = RolloutYears * Spread(1.0 / 3, 3),
            InitialLevel = Chance(0.5) ? 0 : halfCost * Spread(0.1, 3),
        };
    }

    private bool Chance(double probability) => _random.Uniform() < probability;

    private int Below(int count) => (int)(count * _random.Uniform());

    private double Between(double low, double high) => low + ((high - low) * _random.Uniform());

    private double Spread(double low, double high) => low * Math.Pow(high / low, _random.Uniform());
}
