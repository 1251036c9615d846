using CyberInvest.Events;
using CyberInvest.Model;

namespace CyberInvest.Cli.Logs;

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

    private static ThreatRule RuleOf(PortfolioThreat threat, Portfolio portfolio)
    {
        var line = FormattableString.Invariant($", line {threat.WhereLine}");
        return new ThreatRule(threat.Name, threat.Where, threat.HasFeed)
        {
            Origin = threat.WhereLine > 0 ? portfolio.FileName + line : portfolio.FileName,
        };
    }
}
