using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>Turns a portfolio into a policy.</summary>
internal static class PortfolioSolver
{
    /// <summary>The policy under the insurance whose plan has the lowest total.</summary>
    /// <exception cref="SolverException">No plan could be found.</exception>
    public static PortfolioPolicy Solve(Portfolio portfolio) =>
        new(Planner.PlanEachOffer(portfolio).Best, PortfolioFile.Write(portfolio));
}
