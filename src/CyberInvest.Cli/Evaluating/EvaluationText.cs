using CyberInvest.Analysis;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Model;
using CyberInvest.Reporting;
using CyberInvest.Text;

namespace CyberInvest.Cli.Evaluating;

/// <summary>An evaluation as tables and sentences.</summary>
internal sealed class EvaluationText(Terminal terminal, Findings findings)
{
    private readonly Evaluation _evaluation = findings.Evaluation;
    private readonly Comparison _comparison = findings.Evaluation.Comparison;
    private readonly Economics _economics = findings.Evaluation.Comparison.Policy.Model.Economics;
    private readonly SharedScale _benefit = new(
        findings.Evaluation[Strategy.Optimal].NetBenefit,
        5
    );
    private readonly SharedScale _tail = new(findings.Evaluation[Strategy.None].Premium.Value, 4);

    public void Write()
    {
        Say(
            $"Over {Durations.Describe(Years.ToSpan(_economics.HorizonYears))}, from {Figures.Rounded(_comparison.Start.Intensity)} "
                + $"attacks a year and security level {Figures.Rounded(_comparison.Start.Level)}. Money is in {_economics.Unit}.\n"
        );
        WriteStrategies();
        WriteGain();
        WriteBenchmarks();
        WriteTails();
        WritePremia();
        if (findings.Curves.Count > 0)
        {
            WriteCurves();
        }

        Say($"\n{EvaluationWording.Method(_evaluation.Simulation)}");
        var earned = _evaluation.Simulation.NetBenefit;
        Say(
            $"As a check, the policy's simulated net benefit is {_benefit[earned.Value]} {_benefit.PlusOrMinus(earned.Error)}."
        );
    }

    private void WriteStrategies()
    {
        var paid = new SharedScale(_evaluation.Strategies.Max(result => result.Cost.Value), 4);
        var lost = new SharedScale(_evaluation[Strategy.None].Premium.Value, 5);
        var table = new TextTable(
            "strategy",
            "net benefit",
            "spend",
            "cost",
            "loss",
            "std dev",
            "premium"
        );
        foreach (
            var (strategy, net, spend, cost, loss, deviation, premium) in _evaluation.Strategies
        )
        {
            table.Add(
                EvaluationWording.Name(strategy),
                _benefit[net],
                paid[spend.Value],
                paid[cost.Value],
                lost[loss.Value],
                lost[deviation.Value],
                lost[premium.Value]
            );
        }

        var own = _evaluation[Strategy.Optimal];
        Estimate[] simulated =
        [
            own.Spend,
            own.Cost,
            own.ExpectedLoss,
            own.LossDeviation,
            own.Premium,
        ];
        table
            .Add([
                "",
                "",
                .. simulated.Select(
                    (figure, column) => (column < 2 ? paid : lost).PlusOrMinus(figure.Error)
                ),
            ])
            .Write(terminal);
        Say(
            $"Figures are expected values. Cost is spend plus adjustment cost. The premium is loss + {_evaluation.Loading} × std dev."
        );
        Say(
            $"The Poisson schedules plan for a steady {Figures.Rounded(_comparison.Policy.Model.Attacks.Baseline)} "
                + $"and {Figures.Rounded(_comparison.MeanRate)} attacks a year. The best constant rate "
                + $"is {Money(_comparison.OpeningRate(Strategy.Constant))}/yr."
        );
    }

    private void WriteGain()
    {
        var gain = _comparison.Gain;
        Say("");
        if (gain.Total > 0)
        {
            var table = new TextTable("gain over no investment", "amount", "share");
            (string, double)[] parts =
            [
                ("the right level", gain.Level),
                ("timing", gain.Timing),
                ("reacting to clusters", gain.Reacting.Value),
            ];
            foreach (var (source, amount) in parts.Append(("in all", gain.Total)))
            {
                table.Add(
                    source,
                    Figures.Rounded(amount, amount < gain.Total / 100 ? 2 : 4),
                    Figures.Percent(amount / gain.Total)
                );
            }

            table.Write(terminal);
        }

        Say(EvaluationWording.Reacting(_comparison));
    }

    private void WriteBenchmarks()
    {
        var (investment, benefit, bound) = _evaluation.GordonLoeb;
        Say(
            $"\nStatic Gordon-Loeb, with no wear and no adjustment cost: invest {Money(investment)} at once, for a net "
                + $"benefit of {Money(benefit)}. Its 1/e bound is {Money(bound)}."
        );
        Say(
            _evaluation.LowerBound is { } lower
                ? $"Lower bound on the net benefit, from only holding the level: {Money(lower)}."
                : "The lower bound from only holding the level does not apply: the cap is below what wears out."
        );
        if (findings.Cap is { } cap)
        {
            Say(
                cap.Cost > 1e-6 * cap.UncappedBenefit
                    ? $"The cap of {Money(cap.MaxRate)}/yr costs {Money(cap.Cost)}, "
                        + $"or {Figures.Percent(cap.Cost / cap.UncappedBenefit)} of the net benefit. "
                        + $"Without it the policy would open at about {Money(cap.UncappedRate)}/yr."
                    : $"The cap of {Money(cap.MaxRate)}/yr costs nothing measurable."
            );
        }
    }

    private void WriteTails()
    {
        Say(
            "\nValue at risk (VaR), and the mean loss beyond it (TVaR), "
                + $"with {EvaluationWording.Key(_evaluation.Simulation.Options.Losses)} losses:"
        );
        var table = new TextTable([
            "strategy",
            .. Findings.Confidences.SelectMany(confidence =>
                new[] { $"VaR {confidence}%", $"TVaR {confidence}%" }
            ),
        ]);
        foreach (var strategy in Enum.GetValues<Strategy>())
        {
            var losses = _evaluation.Simulation.Losses(strategy);
            var figures = Findings.Confidences.SelectMany(level =>
                new[] { losses.ValueAtRisk(level / 100.0), losses.TailValueAtRisk(level / 100.0) }
            );
            table.Add(figures.Select(WithError).Prepend(EvaluationWording.Name(strategy)));
        }

        table.Write(terminal);
    }

    private void WritePremia()
    {
        Say("\nPremium by starting security level:");
        var table = new TextTable(
            "level",
            EvaluationWording.Name(Strategy.None),
            EvaluationWording.Name(Strategy.Optimal)
        );
        foreach (var premium in findings.Premia)
        {
            table.Add(
                $"{premium.Level:#,0.############}",
                _tail[premium.NoInvestment],
                WithError(premium.Optimal)
            );
        }

        table.Write(terminal);
    }

    private void WriteCurves()
    {
        Say("\nThe loss that is exceeded with each chance:");
        Strategy[] shown = [Strategy.None, Strategy.Constant, Strategy.Optimal];
        var table = new TextTable(["chance", .. shown.Select(EvaluationWording.Name)]);
        double[] chances = [0.9, 0.75, 0.5, 0.25, 0.1, 0.05, 0.02, 0.01, 0.005, 0.001];
        foreach (var chance in chances.Where(chance => chance * _evaluation.Simulation.Years >= 10))
        {
            var losses = shown.Select(strategy =>
                _evaluation.Simulation.Losses(strategy).ValueAtRisk(1 - chance)
            );
            table.Add(losses.Select(WithError).Prepend(Figures.Percent(chance)));
        }

        table.Write(terminal);
        foreach (var curve in findings.Curves)
        {
            Say($"\nThe policy's gain over each strategy, by starting {curve.Axis}:");
            table = new([curve.Axis, .. Findings.Rivals.Select(EvaluationWording.Name)]);
            foreach (var (at, comparison) in curve.Points)
            {
                var gains = Findings.Rivals.Select(rival =>
                    comparison.GainOver(rival) is { } share ? $"{100 * share:N2}%" : "-"
                );
                table.Add(gains.Prepend(Figures.Rounded(at)));
            }

            table.Write(terminal);
        }
    }

    private string WithError(Estimate estimate) =>
        $"{_tail[estimate.Value]} {_tail.PlusOrMinus(estimate.Error)}";

    private string Money(double amount) => Figures.Money(amount, _economics.Unit);

    private void Say(string text) => terminal.Out.WriteLine(text);
}
