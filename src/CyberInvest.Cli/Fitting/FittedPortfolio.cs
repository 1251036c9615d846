using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Cli.Fitting;

/// <summary>A portfolio as <c>fit</c> wrote it, with what the fit found.</summary>
internal sealed record FittedPortfolio(
    PortfolioFit Fit,
    Portfolio Portfolio,
    ThreatWording Words,
    IReadOnlyList<Warning> Warnings
)
{
    /// <summary>With today's defences and a usual number of attacks.</summary>
    public double AnnualLoss =>
        Portfolio.Threats.Sum(threat => threat.IncidentsPerYear.Mean * threat.Loss.Mean);
}
