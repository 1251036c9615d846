using CyberInvest.Events;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Agent;

/// <summary>Tells the readers of records about a portfolio's threats and controls.</summary>
internal static class PortfolioReading
{
    /// <summary>
    /// The options under which each reading has its <see cref="Reading.Threat"/> or
    /// <see cref="Reading.Control"/>. With no portfolio they stay as they are.
    /// </summary>
    public static ReadOptions WithPortfolio(this ReadOptions options, Portfolio? portfolio)
    {
        if (portfolio is null)
        {
            return options;
        }

        ThreatRule[] rules = [.. portfolio.Threats.Select(threat => RuleOf(threat, portfolio))];
        return options with
        {
            Threats = rules,
            Controls = [.. portfolio.Controls.Select(control => control.Name)],
            Coverage = new ThreatCoverage(rules),
        };
    }

    /// <summary>The options that count attacks as a policy's model did.</summary>
    public static ReadOptions For(ISolvedPolicy policy)
    {
        var rules = policy.Counting;
        var options = new ReadOptions { Where = rules.Where, MinSeverity = rules.MinSeverity };
        return options.WithPortfolio(policy.Portfolio);
    }

    /// <summary>The threat that takes the attacks which no other does, or -1.</summary>
    public static int ThreatOfTheRest(this Portfolio portfolio) =>
        portfolio.Threats.ToList().FindIndex(threat => threat.HasFeed && threat.Where.IsEmpty);

    /// <summary>
    /// Which attacks go to which threat, as text that differs whenever they could. Checkpoints
    /// store it. Null for the paper's model.
    /// </summary>
    public static string? SpellThreats(Portfolio? portfolio)
    {
        if (portfolio is null)
        {
            return null;
        }

        var rest = portfolio.ThreatOfTheRest();
        return string.Join(", ", portfolio.Threats.Select(Spell));

        string Spell(PortfolioThreat threat, int index)
        {
            if (threat.Where.IsEmpty)
            {
                return index == rest ? $"{threat.Name} (the rest)" : threat.Name;
            }

            var conditions = string.Join(" and ", threat.Where.Order(StringComparer.Ordinal));
            return $"{threat.Name} ({conditions})";
        }
    }

    private static ThreatRule RuleOf(PortfolioThreat threat, Portfolio portfolio)
    {
        var line = FormattableString.Invariant($", line {threat.WhereLine}");
        return new ThreatRule(threat.Name, threat.Where, threat.HasFeed)
        {
            Origin = threat.WhereLine > 0 ? portfolio.FileName + line : portfolio.FileName,
        };
    }
}
