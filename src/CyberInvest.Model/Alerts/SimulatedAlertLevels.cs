namespace CyberInvest.Model;

/// <summary>
/// Gives alert levels to the threats that no log has given any, from a seeded simulation of the
/// portfolio's own process.
/// </summary>
internal static class SimulatedAlertLevels
{
    private const ulong Seed = 1;

    // Twice the years between silence alerts by default.
    private const double MostYears = 20;

    // These two keep the simulation to about a second.
    private const double MostAttacks = 100_000;
    private const double MostTermUpdates = 10_000_000;

    // A threat that is left fewer attacks than this by its busier neighbours is simulated alone.
    private const int EnoughAttacks = 1000;
    private const double MostAttacksAlone = 10_000;

    public static Portfolio AddTo(Portfolio portfolio)
    {
        if (!portfolio.Threats.Any(NeedsLevels))
        {
            return portfolio;
        }

        var process = portfolio.Attacks;
        var together = Simulate(
            process,
            Math.Min(MostAttacks, MostTermUpdates / process.Terms.Length)
        );
        var threats = portfolio.Threats.ToBuilder();
        foreach (var (index, threat) in portfolio.Threats.Index())
        {
            if (threat.Attacks is { AlertLevels.IsSet: false } attacks)
            {
                var levels = LevelsOf(portfolio, index, together);
                threats[index] = threat with { Attacks = attacks with { AlertLevels = levels } };
            }
        }

        return portfolio with
        {
            Threats = threats.ToImmutable(),
        };
    }

    private static bool NeedsLevels(PortfolioThreat threat) =>
        threat.Attacks is { AlertLevels.IsSet: false };

    private static AlertLevels LevelsOf(Portfolio portfolio, int threat, Simulated together)
    {
        var times = together.Times[threat];
        var end = together.End;
        var isCrowdedOut = times.Count() < EnoughAttacks && end < Years.ToSpan(MostYears).Ticks;
        if (isCrowdedOut)
        {
            var alone = Simulate(Alone(portfolio.Attacks, threat), MostAttacksAlone);
            times = alone.Times[0];
            end = alone.End;
        }

        // The simulation runs on the threat's clock, where it has no rhythm.
        var source = portfolio.Attacks.Threats[threat] with { Rhythm = null };
        return AlertCalibration.FromHistory(
            source,
            portfolio.UsualRates[threat],
            times,
            start: 0,
            end
        );
    }

    /// <summary>
    /// One threat, with what the others bring it on average added to its baseline.
    /// </summary>
    private static HawkesProcess Alone(HawkesProcess process, int threat)
    {
        var rate = process.LongRunRates[threat];
        var ownTerms = process
            .Terms.Where(term => term.Target == threat && term.Source == threat)
            .Select(term => term with { Target = 0, Source = 0, Initial = term.Followers * rate })
            .ToList();
        var baseline = rate * (1 - ownTerms.Sum(term => term.Followers));
        return new HawkesProcess([new Threat(Threat.DefaultName, baseline)], ownTerms);
    }

    private static Simulated Simulate(HawkesProcess process, double mostAttacks)
    {
        var attacks = AttackSampler
            .Attacks(process, MostYears, Seed)
            .Take((int)mostAttacks)
            .ToList();
        var years = attacks.Count < (int)mostAttacks ? MostYears : attacks[^1].Years;
        var times = attacks.ToLookup(
            attack => attack.Threat,
            attack => Years.ToSpan(attack.Years).Ticks
        );

        // However busy the process is, its history must have some length.
        return new Simulated(times, End: Math.Max(1, Years.ToSpan(years).Ticks));
    }

    /// <param name="Times">Each threat's attacks, in ticks from 0.</param>
    /// <param name="End">When the simulation stopped.</param>
    private sealed record Simulated(ILookup<int, long> Times, long End);
}
