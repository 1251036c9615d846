using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Cli.Evaluating;

/// <summary>One figure of the standard model, three ways.</summary>
/// <param name="Quantity">What it is.</param>
/// <param name="Printed">What the paper prints, if anything.</param>
/// <param name="ByPaperMethod">What its two algorithms give here.</param>
/// <param name="Converged">What this program gives.</param>
internal sealed record PaperRow(
    string Quantity,
    string? Printed,
    Estimate ByPaperMethod,
    Estimate Converged
);

/// <summary>Works out every figure that Callegaro, Fontana, Hillairet and Ongarato print.</summary>
internal static class PaperTables
{
    private static readonly double[] Variances = [10, 50, 100];

    public static IReadOnlyList<PaperRow> Compute(int years, Action<double>? progress)
    {
        Action<double> Third(int which) => share => progress?.Invoke((which + share) / 3);
        var byPaper = new Evaluation(
            PaperSolution.Of(InvestmentModel.Standard, Third(0)).Policy,
            options: new()
            {
                Years = years,
                NearestNode = true,
                Progress = Third(1),
            }
        );
        var converged = new Evaluation(
            HjbSolver.Solve(InvestmentModel.Standard),
            options: new() { Years = years, Progress = Third(2) }
        );
        return
        [
            .. Quantities()
                .Select(row => new PaperRow(
                    row.Name,
                    row.Printed,
                    row.Of(byPaper),
                    row.Of(converged)
                )),
        ];
    }

    private static IEnumerable<Quantity> Quantities()
    {
        var attacks = InvestmentModel.Standard.Attacks;
        return
        [
            new("V(0, 27, 0)", null, e => new(e.Comparison.Policy.Value(0, 27, 0))),
            new("z*(0, 27, 0)", null, e => new(e.Comparison.OpeningRate(Strategy.Optimal))),
            new("E[N]", "about 61", _ => new(attacks.ExpectedAttacks(27, 1))),
            new("Var(N)", null, _ => new(attacks.AttackVariance(27, 1))),
            new("E[L], no investment", "394.98", e => e[Strategy.None].ExpectedLoss),
            new("E[L], optimal", "141.77", e => e[Strategy.Optimal].ExpectedLoss),
            .. ByVariance(
                "σ(L), no investment",
                Strategy.None,
                result => result.LossDeviation,
                "118.56",
                "125.04",
                "132.70"
            ),
            .. ByVariance(
                "σ(L), optimal",
                Strategy.Optimal,
                result => result.LossDeviation,
                "51.21",
                "56.58",
                "62.65"
            ),
            .. Cuts("% cut in σ(L)", result => result.LossDeviation, "56.80", "54.75", "52.79"),
            .. ByVariance(
                "premium, no investment",
                Strategy.None,
                result => result.Premium,
                "430.55",
                "432.5",
                "434.79"
            ),
            .. ByVariance(
                "premium, optimal",
                Strategy.Optimal,
                result => result.Premium,
                "157.13",
                "158.74",
                "160.57"
            ),
            .. Cuts("% cut in premium", result => result.Premium, "63.50", "63.32", "63.07"),
            new("best constant rate", null, e => new(e.Comparison.OpeningRate(Strategy.Constant))),
            new("its net benefit", null, e => new(e[Strategy.Constant].NetBenefit)),
            .. ((double[])[0.5, 1, 2, 5, 10, 20]).Zip(
                ["15", "14", "12", "9.04", "5.7", "2.6"],
                (level, printed) =>
                    Gain($"it, h = {level}", printed, Strategy.Constant, new(27, level))
            ),
            Gain("Poisson(27), λ = 27", "from 7.6", Strategy.PoissonBaseline, new(27, 0)),
            Gain("Poisson(27), λ = 100", "up to 11.4", Strategy.PoissonBaseline, new(100, 0)),
            Gain("Poisson(60.77), λ = 27", "from 0.04", Strategy.PoissonMean, new(27, 0)),
            Gain("Poisson(60.77), λ = 100", "up to 0.6", Strategy.PoissonMean, new(100, 0)),
            new("net benefit, best fixed schedule", null, e =>
                new(e[Strategy.FixedSchedule].NetBenefit)
            ),
            new("spend, optimal", null, e => e[Strategy.Optimal].Spend),
            new("with adjustment cost", null, e => e[Strategy.Optimal].Cost),
        ];
    }

    private static IEnumerable<Quantity> ByVariance(
        string name,
        Strategy strategy,
        Func<StrategyResult, Estimate> figure,
        params string[] printed
    ) =>
        Variances.Zip(printed, (variance, text) =>
            new Quantity($"{name}, Var η = {variance}", text, e =>
                figure(e.Result(strategy, variance))
            )
        );

    private static IEnumerable<Quantity> Cuts(
        string name,
        Func<StrategyResult, Estimate> figure,
        params string[] printed
    ) =>
        Variances.Zip(printed, (variance, text) =>
            new Quantity($"{name}, Var η = {variance}", text, e =>
            {
                var left = figure(e.Result(Strategy.Optimal, variance))
                    .Times(100 / figure(e.Result(Strategy.None, variance)).Value);
                return left with { Value = 100 - left.Value };
            })
        );

    /// <summary>As the paper defines it, from each scheme's own V.</summary>
    private static Quantity Gain(string over, string printed, Strategy rival, Position start) =>
        new($"% gain over {over}", printed, e =>
        {
            var policy = e.Comparison.Policy;
            return new(
                100
                    * (
                        (
                            policy.Value(0, start.Intensity, start.Level)
                            / new Comparison(policy, start).NetBenefit(rival)
                        ) - 1
                    )
            );
        });

    private sealed record Quantity(string Name, string? Printed, Func<Evaluation, Estimate> Of);
}
