using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>One figure of the standard model.</summary>
/// <param name="Name">What it is, in the paper's notation.</param>
/// <param name="Printed">What the paper prints, if anything.</param>
/// <param name="ReadFrom">Its value in an evaluation.</param>
internal sealed record PaperQuantity(
    string Name,
    string? Printed,
    Func<Evaluation, Estimate> ReadFrom
);

/// <summary>The paper's figures, with the values that it prints for them.</summary>
internal static class PaperQuantities
{
    // The paper starts from its baseline, and from this intensity to show a cluster.
    private const double QuietIntensity = 27;
    private const double ClusterIntensity = 100;

    // The variances of one loss in the paper's tables.
    private static readonly double[] LossVariances = [10, 50, 100];

    public static IEnumerable<PaperQuantity> All() =>
        [.. Expectations(), .. LossDeviations(), .. Premia(), .. Gains(), .. Spending()];

    private static PaperQuantity[] Expectations()
    {
        var attacks = InvestmentModel.Standard.Attacks;
        return
        [
            Calculated("V(0, 27, 0)", null, run =>
                run.Comparison.Policy.Value(0, QuietIntensity, 0)
            ),
            Calculated("z*(0, 27, 0)", null, run => run.Comparison.OpeningRate(Strategy.Optimal)),
            Calculated("E[N]", "about 61", _ => attacks.ExpectedAttacks(QuietIntensity, 1)),
            Calculated("Var(N)", null, _ => attacks.AttackVariance(QuietIntensity, 1)),
            new("E[L], no investment", "394.98", run => run[Strategy.None].ExpectedLoss),
            new("E[L], optimal", "141.77", run => run[Strategy.Optimal].ExpectedLoss),
        ];
    }

    private static IEnumerable<PaperQuantity> LossDeviations() =>
        RiskTable(
            "σ(L)",
            result => result.LossDeviation,
            printedWithout: ["118.56", "125.04", "132.70"],
            printedWith: ["51.21", "56.58", "62.65"],
            printedCuts: ["56.80", "54.75", "52.79"]
        );

    private static IEnumerable<PaperQuantity> Premia() =>
        RiskTable(
            "premium",
            result => result.Premium,
            printedWithout: ["430.55", "432.5", "434.79"],
            printedWith: ["157.13", "158.74", "160.57"],
            printedCuts: ["63.50", "63.32", "63.07"]
        );

    private static PaperQuantity[] Gains() =>
        [
            Calculated("best constant rate", null, run =>
                run.Comparison.OpeningRate(Strategy.Constant)
            ),
            Calculated("its net benefit", null, run => run[Strategy.Constant].NetBenefit),
            GainOverConstant(level: 0.5, "15"),
            GainOverConstant(level: 1, "14"),
            GainOverConstant(level: 2, "12"),
            GainOverConstant(level: 5, "9.04"),
            GainOverConstant(level: 10, "5.7"),
            GainOverConstant(level: 20, "2.6"),
            GainOverPoisson("Poisson(27)", Strategy.PoissonBaseline, QuietIntensity, "from 7.6"),
            GainOverPoisson(
                "Poisson(27)",
                Strategy.PoissonBaseline,
                ClusterIntensity,
                "up to 11.4"
            ),
            GainOverPoisson("Poisson(60.77)", Strategy.PoissonMean, QuietIntensity, "from 0.04"),
            GainOverPoisson("Poisson(60.77)", Strategy.PoissonMean, ClusterIntensity, "up to 0.6"),
            Calculated("net benefit, best fixed schedule", null, run =>
                run[Strategy.FixedSchedule].NetBenefit
            ),
        ];

    private static PaperQuantity[] Spending() =>
        [
            new("spend, optimal", null, run => run[Strategy.Optimal].Spend),
            new("with adjustment cost", null, run => run[Strategy.Optimal].Cost),
        ];

    /// <summary>A figure that has no error of simulation.</summary>
    private static PaperQuantity Calculated(
        string name,
        string? printed,
        Func<Evaluation, double> read
    ) => new(name, printed, run => new Estimate(read(run)));

    /// <summary>A figure without the policy and with it, and the cut between the two.</summary>
    private static IEnumerable<PaperQuantity> RiskTable(
        string name,
        Func<StrategyResult, Estimate> figure,
        string[] printedWithout,
        string[] printedWith,
        string[] printedCuts
    )
    {
        Estimate Without(Evaluation run, double variance) =>
            figure(run.Result(Strategy.None, variance));

        Estimate With(Evaluation run, double variance) =>
            figure(run.Result(Strategy.Optimal, variance));

        Estimate PercentCut(Evaluation run, double variance)
        {
            var percentLeft = With(run, variance).Times(100 / Without(run, variance).Value);
            return percentLeft with { Value = 100 - percentLeft.Value };
        }

        return
        [
            .. ByVariance($"{name}, no investment", printedWithout, Without),
            .. ByVariance($"{name}, optimal", printedWith, With),
            .. ByVariance($"% cut in {name}", printedCuts, PercentCut),
        ];
    }

    private static IEnumerable<PaperQuantity> ByVariance(
        string name,
        string[] printed,
        Func<Evaluation, double, Estimate> read
    ) =>
        LossVariances.Zip(printed, (variance, text) =>
            new PaperQuantity($"{name}, Var η = {variance}", text, run => read(run, variance))
        );

    private static PaperQuantity GainOverConstant(double level, string printed) =>
        Calculated($"% gain over it, h = {level}", printed, run =>
            PercentGain(run, Strategy.Constant, QuietIntensity, level)
        );

    private static PaperQuantity GainOverPoisson(
        string name,
        Strategy rival,
        double intensity,
        string printed
    ) =>
        Calculated($"% gain over {name}, λ = {intensity}", printed, run =>
            PercentGain(run, rival, intensity, level: 0)
        );

    /// <summary>As the paper defines it, from each scheme's own V.</summary>
    private static double PercentGain(
        Evaluation run,
        Strategy rival,
        double intensity,
        double level
    )
    {
        var policy = run.Comparison.Policy;
        var comparison = new Comparison(policy, new Position(intensity, level));
        var ratio = policy.Value(0, intensity, level) / comparison.NetBenefit(rival);
        return 100 * (ratio - 1);
    }
}
