using CyberInvest.Analysis;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Model;
using CyberInvest.Reporting;
using CyberInvest.Text;

namespace CyberInvest.Cli.Evaluating;

/// <summary>
/// The parts of an evaluation's text that the paper's model and portfolios share.
/// </summary>
internal sealed class StrategyTables(Terminal terminal, IEvaluation evaluation)
{
    // The strategies' benefits and losses can differ by a part in a thousand, so they get one digit
    // more than the other figures.
    private const int Digits = 4;
    private const int FineDigits = 5;

    // A part of the gain below one percent of it is known only roughly.
    private const int RoughDigits = 2;

    private static readonly double[] ExceedanceChances =
    [
        0.9,
        0.75,
        0.5,
        0.25,
        0.1,
        0.05,
        0.02,
        0.01,
        0.005,
        0.001,
    ];

    public SharedScale BenefitScale { get; } =
        new(evaluation[Strategy.Optimal].NetBenefit, FineDigits);

    public SharedScale TailScale { get; } = new(evaluation[Strategy.None].Premium.Value, Digits);

    /// <param name="unitCost">δ, the price of one unit of level.</param>
    public void WriteStart(double unitCost)
    {
        var horizon = Durations.Describe(Years.ToSpan(evaluation.HorizonYears));
        var intensity = Figures.Rounded(evaluation.Start.Intensity);
        var level = Figures.Rounded(evaluation.Start.Level);
        WriteLine(
            $"Over {horizon}, from {intensity} attacks a year and security level {level}. "
                + $"Money is in {evaluation.Unit}."
        );

        var policy = evaluation[Strategy.Optimal];
        if (policy.Cost.Value > 0)
        {
            WriteLine(
                $"Budget about {Money(policy.Cost.Value)} over {horizon}. "
                    + CostWording.Split(policy.Spend.Value, unitCost, Money)
            );
        }
    }

    /// <param name="baselineRate">The attacks a year that one Poisson schedule plans for.</param>
    /// <param name="meanRate">Those that the other does.</param>
    public void WriteStrategies(double baselineRate, double meanRate)
    {
        var highestCost = evaluation.Strategies.Max(result => result.Cost.Value);
        var costScale = new SharedScale(highestCost, Digits);
        var lossScale = new SharedScale(evaluation[Strategy.None].Premium.Value, FineDigits);
        var table = new TextTable(
            "strategy",
            "net benefit",
            "full cost",
            "spend",
            "loss",
            "std dev",
            "premium"
        );
        foreach (var result in evaluation.Strategies)
        {
            table.Add(
                EvaluationWording.Name(result.Strategy),
                BenefitScale[result.NetBenefit],
                costScale[result.Cost.Value],
                costScale[result.Spend.Value],
                lossScale[result.ExpectedLoss.Value],
                lossScale[result.LossDeviation.Value],
                lossScale[result.Premium.Value]
            );
        }

        // Only the paper's policy is simulated. Its errors go in a row beneath them.
        var policy = evaluation[Strategy.Optimal];
        if (evaluation is Evaluation)
        {
            table.Add(
                "",
                "",
                costScale.PlusOrMinus(policy.Cost.Error),
                costScale.PlusOrMinus(policy.Spend.Error),
                lossScale.PlusOrMinus(policy.ExpectedLoss.Error),
                lossScale.PlusOrMinus(policy.LossDeviation.Error),
                lossScale.PlusOrMinus(policy.Premium.Error)
            );
        }

        table.Write(terminal);

        var baseline = Figures.Rounded(baselineRate);
        var mean = Figures.Rounded(meanRate);
        var constantRate = Money(evaluation.OpeningRate(Strategy.Constant));
        WriteLine(
            $"Figures are expected values. {CostWording.Legend} "
                + $"The premium is loss + {evaluation.Loading} × std dev."
        );
        WriteLine(
            $"The Poisson schedules plan for a steady {baseline} and {mean} attacks a year. "
                + $"The best constant rate is {constantRate}/yr."
        );
    }

    public void WriteGain()
    {
        var gain = evaluation.Gain;
        WriteLine("");
        if (gain.Total > 0)
        {
            var table = new TextTable("gain over no investment", "amount", "share");
            table.Add(GainRow("the right level", gain.Level));
            table.Add(GainRow("timing", gain.Timing));
            table.Add(GainRow("reacting to clusters", gain.Reacting.Value));
            table.Add(GainRow("in all", gain.Total));
            table.Write(terminal);
        }

        WriteLine(EvaluationWording.Reacting(evaluation));
    }

    private string[] GainRow(string source, double amount)
    {
        var total = evaluation.Gain.Total;
        var digits = amount < total / 100 ? RoughDigits : Digits;
        return [source, Figures.Rounded(amount, digits), Figures.Percent(amount / total)];
    }

    public void WriteBenchmarks()
    {
        var classic = evaluation.GordonLoeb;
        WriteLine(
            "\nStatic Gordon-Loeb, with no wear and no adjustment cost: "
                + $"invest {Money(classic.Investment)} at once, "
                + $"for a net benefit of {Money(classic.NetBenefit)}. "
                + $"Its 1/e bound is {Money(classic.Bound)}."
        );

        if (evaluation.LowerBound is { } bound)
        {
            WriteLine(
                $"Lower bound on the net benefit, from only holding the level: {Money(bound)}."
            );
        }
        else
        {
            WriteLine(
                "The lower bound from only holding the level does not apply: "
                    + "the cap is below what wears out."
            );
        }
    }

    public void WriteCap(CapCost? cap)
    {
        if (cap is null)
        {
            return;
        }

        if (!GainAssessment.IsMeasurable(cap))
        {
            WriteLine($"The cap of {Money(cap.MaxRate)}/yr costs nothing measurable.");
            return;
        }

        WriteLine(
            $"The cap of {Money(cap.MaxRate)}/yr costs {Money(cap.Cost)}, "
                + $"or {Figures.Percent(cap.Cost / cap.UncappedBenefit)} of the net benefit. "
                + $"Without it the policy would open at about {Money(cap.UncappedRate)}/yr."
        );
    }

    public void WriteTails(LossFamily losses)
    {
        List<string> headers = ["strategy"];
        foreach (var percent in EvaluationDetails.ConfidencePercents)
        {
            headers.Add($"VaR {percent}%");
            headers.Add($"TVaR {percent}%");
        }

        var table = new TextTable([.. headers]);
        foreach (var strategy in Enum.GetValues<Strategy>())
        {
            table.Add(TailRow(strategy));
        }

        var family = EvaluationWording.Key(losses);
        WriteLine(
            $"\nValue at risk (VaR), and the mean loss beyond it (TVaR), with {family} losses:"
        );
        table.Write(terminal);
    }

    private IEnumerable<string> TailRow(Strategy strategy)
    {
        yield return EvaluationWording.Name(strategy);

        var losses = evaluation.Losses(strategy);
        foreach (var percent in EvaluationDetails.ConfidencePercents)
        {
            yield return WithError(losses.ValueAtRisk(percent / 100.0));
            yield return WithError(losses.TailValueAtRisk(percent / 100.0));
        }
    }

    public void WriteExceedance(int horizons)
    {
        Strategy[] shown = [Strategy.None, Strategy.Constant, Strategy.Optimal];
        var chances = ExceedanceChances.Where(chance =>
            LossDistribution.CanEstimate(chance, horizons)
        );

        var table = new TextTable(["chance", .. shown.Select(EvaluationWording.Name)]);
        foreach (var chance in chances)
        {
            var losses = shown.Select(strategy =>
                evaluation.Losses(strategy).ValueAtRisk(1 - chance)
            );
            table.Add([Figures.Percent(chance), .. losses.Select(WithError)]);
        }

        WriteLine("\nThe loss that is exceeded with each chance:");
        table.Write(terminal);
    }

    public string WithError(Estimate estimate) =>
        $"{TailScale[estimate.Value]} {TailScale.PlusOrMinus(estimate.Error)}";

    private string Money(double amount) => Figures.Money(amount, evaluation.Unit);

    private void WriteLine(string text) => terminal.Out.WriteLine(text);
}
