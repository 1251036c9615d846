using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Tests.Analysis;

internal static class Models
{
    public static Comparison Compare(Policy policy) => new(policy, policy.Model.InitialPosition);

    /// <summary>Solves a model into a policy file, and returns its path.</summary>
    public static string Save(this TempFolder folder, InvestmentModel model)
    {
        PolicyFile.Save(HjbSolver.Solve(model), folder["model.policy"]);
        return folder["model.policy"];
    }
}
