using System.Text.Json;
using CyberInvest.Analysis;
using CyberInvest.Benchmarks.Measuring;
using CyberInvest.Model;
using CyberInvest.Tests.Analysis.Tails;

namespace CyberInvest.Benchmarks.Planning;

/// <summary>How near a portfolio's simulated tails are to the truth.</summary>
internal static class TailsSuite
{
    private const int Seeds = 30;
    private const int YearsByAttack = 400_000;

    public static void Run(TextWriter output)
    {
        AgainstExactAnswers(output);
        output.WriteLine();
        AgainstEveryAttack(output);
    }

    private static void AgainstExactAnswers(TextWriter output)
    {
        var answers = Path.Combine(AppContext.BaseDirectory, "Models/portfolio/expected.jsonl");
        var exact = File.ReadLines(answers)
            .Select(line => JsonElement.Parse(line))
            .Single(line => line.GetProperty("model").GetString() == "register.toml");
        var portfolio = PortfolioFile.Load(Inputs.ModelPath("portfolio/register"));
        var runs = Enumerable
            .Range(1, Seeds)
            .Select(seed => new PlanAnalysis(portfolio, seed: (ulong)seed))
            .ToList();

        var table = new MarkdownTable(
            output,
            $"register, {Seeds} seeds",
            "stated error",
            "true error",
            "worst seed"
        );
        AddRows("plan", exact, runs.ConvertAll(run => run.RiskWithPlan.Uninsured));
        AddRows(
            "no plan",
            exact.GetProperty("no_investment"),
            runs.ConvertAll(run => run.RiskWithoutPlan.Uninsured)
        );

        void AddRows(string name, JsonElement answer, List<LossTail> tails)
        {
            var at95 = tails.ConvertAll(tail => tail.ValueAtRisk95);
            var at99 = tails.ConvertAll(tail => tail.ValueAtRisk99);
            AddRow($"{name}, VaR 95%", answer.GetProperty("var_95").GetDouble(), at95);
            AddRow($"{name}, VaR 99%", answer.GetProperty("var_99").GetDouble(), at99);
        }

        void AddRow(string name, double truth, List<Estimate> estimates)
        {
            var misses = estimates.ConvertAll(estimate => (estimate.Value / truth) - 1);
            table.Add(
                name,
                $"{100 * estimates.Average(estimate => estimate.Error) / truth:F2}%",
                $"{100 * Math.Sqrt(misses.Average(miss => miss * miss)):F2}%",
                $"{100 * misses.Max(Math.Abs):F2}%"
            );
        }
    }

    private static void AgainstEveryAttack(TextWriter output)
    {
        int[] periods = [2, 10, 20, 100, 1000];
        var table = new MarkdownTable(
            output,
            ["over every attack drawn", .. periods.Select(years => $"1 in {years:N0}")]
        );
        foreach (var clustered in ClusteredCase.All)
        {
            var tail = clustered.Simulation().Run().Uninsured;
            var exact = clustered.AttackByAttack(YearsByAttack);
            var cells = periods.Select(years =>
                Difference(tail.OnceIn[years], exact.ValueAtRisk(1 - (1.0 / years)))
            );
            table.Add([clustered.Name, .. cells]);
        }
    }

    private static string Difference(Estimate simulated, Estimate exact)
    {
        var error = double.Hypot(simulated.Error, exact.Error) / exact.Value;
        return $"{100 * ((simulated.Value / exact.Value) - 1):+0.0;-0.0;0.0}% ± {100 * error:F1}";
    }
}
