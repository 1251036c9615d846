using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>Turns a portfolio into a policy.</summary>
internal static class PortfolioSolver
{
    /// <summary>The policy under the insurance whose plan has the lowest total.</summary>
    /// <exception cref="SolverException">No plan could be found.</exception>
    public static PortfolioPolicy Solve(Portfolio portfolio)
    {
        // The policy file holds the alert levels, so that every agent that runs it has the same.
        var complete = SimulatedAlertLevels.AddTo(portfolio);
        var plan = Planner.PlanEachOffer(complete).Best;
        return new PortfolioPolicy(plan, PortfolioFile.Write(complete));
    }
}
