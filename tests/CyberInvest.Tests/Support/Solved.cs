using System.Collections.Concurrent;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Tests.Support;

/// <summary>
/// The reference models' policies, solved once and passed through the policy file.
/// </summary>
internal static class Solved
{
    private static readonly ConcurrentDictionary<string, Lazy<Policy>> Policies = new();

    public static Policy Standard => Reference("standard");

    public static Policy Reference(string name) =>
        Policies
            .GetOrAdd(name, _ => new(() =>
                {
                    using var folder = new TempFolder();
                    Tool.Run("solve", Paths.Data($"reference/{name}.toml"), "-o", folder["p"])
                        .Succeeded();
                    return PolicyFile.Load(folder["p"]);
                }))
            .Value;

    public static InvestmentModel StandardWith(params (string Key, double Value)[] changes) =>
        changes.Aggregate(InvestmentModel.Standard, (model, change) =>
            ModelParameter
                .All.Append(ModelParameter.AnnualLoss)
                .Single(p => p.Key == change.Key)
                .With(model, change.Value)
        );
}
