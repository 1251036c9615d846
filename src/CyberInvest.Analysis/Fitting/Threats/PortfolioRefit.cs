using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// Gives a portfolio's threats the attacks that a fit found, with their alert levels.
/// </summary>
internal static class PortfolioRefit
{
    /// <param name="portfolio">Its threats are the fit's, in the same order.</param>
    /// <param name="fit">What was found.</param>
    /// <param name="attacks">The attacks that were fitted, in order of time.</param>
    public static Portfolio Apply(
        Portfolio portfolio,
        PortfolioFit fit,
        IReadOnlyList<LoggedAttack> attacks
    )
    {
        var byThreat = attacks.ToLookup(attack => attack.Threat);
        var threats = portfolio.Threats.ToArray();
        for (var i = 0; i < threats.Length; i++)
        {
            // A threat that no log has shown stays without a feed.
            var found = fit.Threats[i];
            if (found.Count > 0 || threats[i].HasFeed)
            {
                var levels = AlertLevelsOf(fit.Process.Threats[i], found, byThreat[i]);
                threats[i] = threats[i] with
                {
                    Attacks = found.Attacks with { AlertLevels = levels },
                };
            }
        }

        return portfolio with
        {
            Threats = [.. threats],
        };
    }

    // Alerts are raised for each entity, and the busiest has the most history to set them from.
    private static AlertLevels AlertLevelsOf(
        Threat threat,
        ThreatFit found,
        IEnumerable<LoggedAttack> attacks
    )
    {
        var busiest = attacks
            .GroupBy(attack => attack.Entity, attack => attack.Time.UtcTicks)
            .MaxBy(times => times.Count());
        return AlertCalibration.FromLog(threat, found.Usual, busiest?.ToList() ?? []);
    }
}
