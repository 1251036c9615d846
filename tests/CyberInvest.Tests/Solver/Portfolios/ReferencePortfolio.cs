using CyberInvest.Model;

namespace CyberInvest.Tests.Solver.Portfolios;

internal static class ReferencePortfolio
{
    public static string PathOf(string name) => Paths.Data($"reference/portfolio/{name}.toml");

    public static Portfolio Load(string name) => PortfolioFile.Load(PathOf(name));

    public static Portfolio WithBudget(this Portfolio portfolio, double budget) =>
        portfolio with
        {
            Economics = portfolio.Economics with { Budget = budget },
        };

    public static Portfolio WithHorizon(this Portfolio portfolio, double years) =>
        portfolio with
        {
            Economics = portfolio.Economics with { HorizonYears = years },
        };
}
