using CyberInvest.Analysis;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Model;
using CyberInvest.Reporting;
using CyberInvest.Text;

namespace CyberInvest.Cli.Evaluating;

/// <summary>An evaluation as tables and sentences.</summary>
internal sealed class EvaluationText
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

    private readonly Terminal _terminal;
    private readonly EvaluationDetails _details;
    private readonly Evaluation _evaluation;
    private readonly Comparison _comparison;
    private readonly Economics _economics;
    private readonly SharedScale _benefitScale;
    private readonly SharedScale _tailScale;

    public EvaluationText(Terminal terminal, EvaluationDetails details)
    {
        _terminal = terminal;
        _details = details;
        _evaluation = details.Evaluation;
        _comparison = _evaluation.Comparison;
        _economics = _comparison.Policy.Model.Economics;
        _benefitScale = new SharedScale(_evaluation[Strategy.Optimal].NetBenefit, FineDigits);
        _tailScale = new SharedScale(_evaluation[Strategy.None].Premium.Value, Digits);
    }

    public void Write()
    {
        WriteStart();
        WriteStrategies();
        WriteGain();
        WriteBenchmarks();
        WriteCap();
        WriteTails();
        WritePremia();
        if (_details.Curves.Count > 0)
        {
            WriteExceedance();
        }

        foreach (var curve in _details.Curves)
        {
            WriteGainCurve(curve);
        }

        WriteMethod();
    }

    private void WriteStart()
    {
        var horizon = Durations.Describe(Years.ToSpan(_economics.HorizonYears));
        var intensity = Figures.Rounded(_comparison.Start.Intensity);
        var level = Figures.Rounded(_comparison.Start.Level);
        WriteLine(
            $"Over {horizon}, from {intensity} attacks a year and security level {level}. "
                + $"Money is in {_economics.Unit}."
        );

        var policy = _evaluation[Strategy.Optimal];
        if (policy.Cost.Value > 0)
        {
            WriteLine(CostWording.Budget(policy.Cost.Value, policy.Spend.Value, _economics));
        }

        WriteLine("");
    }

    private void WriteStrategies()
    {
        var highestCost = _evaluation.Strategies.Max(result => result.Cost.Value);
        var costScale = new SharedScale(highestCost, Digits);
        var lossScale = new SharedScale(_evaluation[Strategy.None].Premium.Value, FineDigits);
        var table = new TextTable(
            "strategy",
            "net benefit",
            "full cost",
            "spend",
            "loss",
            "std dev",
            "premium"
        );
        foreach (var result in _evaluation.Strategies)
        {
            table.Add(
                EvaluationWording.Name(result.Strategy),
                _benefitScale[result.NetBenefit],
                costScale[result.Cost.Value],
                costScale[result.Spend.Value],
                lossScale[result.ExpectedLoss.Value],
                lossScale[result.LossDeviation.Value],
                lossScale[result.Premium.Value]
            );
        }

        // Only the policy's figures are simulated. Their errors go in a row beneath them.
        var policy = _evaluation[Strategy.Optimal];
        table.Add(
            "",
            "",
            costScale.PlusOrMinus(policy.Cost.Error),
            costScale.PlusOrMinus(policy.Spend.Error),
            lossScale.PlusOrMinus(policy.ExpectedLoss.Error),
            lossScale.PlusOrMinus(policy.LossDeviation.Error),
            lossScale.PlusOrMinus(policy.Premium.Error)
        );
        table.Write(_terminal);

        var baseline = Figures.Rounded(_comparison.Policy.Model.Attacks.Baseline);
        var mean = Figures.Rounded(_comparison.MeanRate);
        var constantRate = Money(_comparison.OpeningRate(Strategy.Constant));
        WriteLine(
            $"Figures are expected values. {CostWording.Legend} "
                + $"The premium is loss + {_evaluation.Loading} × std dev."
        );
        WriteLine(
            $"The Poisson schedules plan for a steady {baseline} and {mean} attacks a year. "
                + $"The best constant rate is {constantRate}/yr."
        );
    }

    private void WriteGain()
    {
        var gain = _comparison.Gain;
        WriteLine("");
        if (gain.Total > 0)
        {
            var table = new TextTable("gain over no investment", "amount", "share");
            table.Add(GainRow("the right level", gain.Level));
            table.Add(GainRow("timing", gain.Timing));
            table.Add(GainRow("reacting to clusters", gain.Reacting.Value));
            table.Add(GainRow("in all", gain.Total));
            table.Write(_terminal);
        }

        WriteLine(EvaluationWording.Reacting(_comparison));
    }

    private string[] GainRow(string source, double amount)
    {
        var total = _comparison.Gain.Total;
        var digits = amount < total / 100 ? RoughDigits : Digits;
        return [source, Figures.Rounded(amount, digits), Figures.Percent(amount / total)];
    }

    private void WriteBenchmarks()
    {
        var classic = _evaluation.GordonLoeb;
        WriteLine(
            "\nStatic Gordon-Loeb, with no wear and no adjustment cost: "
                + $"invest {Money(classic.Investment)} at once, "
                + $"for a net benefit of {Money(classic.NetBenefit)}. "
                + $"Its 1/e bound is {Money(classic.Bound)}."
        );

        if (_evaluation.LowerBound is { } bound)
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

    private void WriteCap()
    {
        var cap = _details.Cap;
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

    private void WriteTails()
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

        var family = EvaluationWording.Key(_evaluation.Simulation.Options.Losses);
        WriteLine(
            $"\nValue at risk (VaR), and the mean loss beyond it (TVaR), with {family} losses:"
        );
        table.Write(_terminal);
    }

    private IEnumerable<string> TailRow(Strategy strategy)
    {
        yield return EvaluationWording.Name(strategy);

        var losses = _evaluation.Simulation.Losses(strategy);
        foreach (var percent in EvaluationDetails.ConfidencePercents)
        {
            yield return WithError(losses.ValueAtRisk(percent / 100.0));
            yield return WithError(losses.TailValueAtRisk(percent / 100.0));
        }
    }

    private void WritePremia()
    {
        var table = new TextTable(
            "level",
            EvaluationWording.Name(Strategy.None),
            EvaluationWording.Name(Strategy.Optimal)
        );
        foreach (var premium in _details.Premia)
        {
            table.Add(
                $"{premium.Level:#,0.############}",
                _tailScale[premium.NoInvestment],
                WithError(premium.Optimal)
            );
        }

        WriteLine("\nPremium by starting security level:");
        table.Write(_terminal);
    }

    private void WriteExceedance()
    {
        var simulation = _evaluation.Simulation;
        Strategy[] shown = [Strategy.None, Strategy.Constant, Strategy.Optimal];
        var chances = ExceedanceChances.Where(chance =>
            SimulationChecks.CanEstimateTail(simulation, chance)
        );

        var table = new TextTable(["chance", .. shown.Select(EvaluationWording.Name)]);
        foreach (var chance in chances)
        {
            var losses = shown.Select(strategy =>
                simulation.Losses(strategy).ValueAtRisk(1 - chance)
            );
            table.Add([Figures.Percent(chance), .. losses.Select(WithError)]);
        }

        WriteLine("\nThe loss that is exceeded with each chance:");
        table.Write(_terminal);
    }

    private void WriteGainCurve(GainCurve curve)
    {
        var table = new TextTable([curve.Axis, .. GainCurve.Rivals.Select(EvaluationWording.Name)]);
        foreach (var point in curve.Points)
        {
            var gains = GainCurve.Rivals.Select(point.Comparison.GainOver);
            table.Add([Figures.Rounded(point.At), .. gains.Select(PercentOrDash)]);
        }

        WriteLine($"\nThe policy's gain over each strategy, by starting {curve.Axis}:");
        table.Write(_terminal);
    }

    private void WriteMethod()
    {
        var simulated = _evaluation.Simulation.NetBenefit;
        WriteLine($"\n{EvaluationWording.Method(_evaluation.Simulation)}");
        WriteLine(
            "As a check, the policy's simulated net benefit is "
                + $"{_benefitScale[simulated.Value]} {_benefitScale.PlusOrMinus(simulated.Error)}."
        );
    }

    private static string PercentOrDash(double? share) =>
        share is null ? "-" : $"{100 * share:N2}%";

    private string WithError(Estimate estimate) =>
        $"{_tailScale[estimate.Value]} {_tailScale.PlusOrMinus(estimate.Error)}";

    private string Money(double amount) => Figures.Money(amount, _economics.Unit);

    private void WriteLine(string text) => _terminal.Out.WriteLine(text);
}
