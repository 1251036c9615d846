using System.Collections.Concurrent;
using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Solver;
using CyberInvest.Tests.Support;

namespace CyberInvest.Tests.Evaluating;

/// <summary>Models for these tests, each solved once.</summary>
internal static class Models
{
    private static readonly ConcurrentDictionary<string, Lazy<Policy>> Solved = new();

    public static Policy Standard => Reference("standard");

    public static Policy Reference(string name) =>
        Solved.GetOrAdd(name, _ => new(() => HjbSolver.Solve(ModelFile.Load(Paths.Data($"reference/{name}.toml"))))).Value;

    /// <summary>The standard model, with some numbers changed.</summary>
    public static InvestmentModel With(params (string Key, double Value)[] changes) => changes.Aggregate(
        InvestmentModel.Standard, (model, change) => Sweep.Parameters.Single(parameter => parameter.Key == change.Key).With(model, change.Value));

    public static Comparison Compare(Policy policy) => new(policy, StartingState.Of(policy.Model));

    public static string Save(this TempFolder folder, InvestmentModel model)
    {
        PolicyFile.Save(HjbSolver.Solve(model), folder["model.policy"]);
        return folder["model.policy"];
    }
}
