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
        Policies.GetOrAdd(name, _ => new Lazy<Policy>(() => Solve(name))).Value;

    public static InvestmentModel StandardWith(params (string Key, double Value)[] changes)
    {
        var parameters = ModelParameter.All.Append(ModelParameter.AnnualLoss).ToList();
        var model = InvestmentModel.Standard;
        foreach (var (key, value) in changes)
        {
            model = parameters.Single(parameter => parameter.Key == key).With(model, value);
        }

        return model;
    }

    private static Policy Solve(string name)
    {
        using var folder = new TempFolder();
        Tool.Run("solve", Paths.Data($"reference/{name}.toml"), "-o", folder["policy"]).Succeeded();
        return PolicyFile.Load(folder["policy"]);
    }
}
