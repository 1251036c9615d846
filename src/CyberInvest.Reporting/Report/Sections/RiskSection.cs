using CyberInvest.Analysis;
using static CyberInvest.Reporting.Parts;

namespace CyberInvest.Reporting;

/// <summary>Bad outcomes and their price, for an insurer.</summary>
internal static class RiskSection
{
    private static readonly Strategy[] Shown = [Strategy.Optimal, Strategy.Constant, Strategy.None];

    public static Section Of(Study study) =>
        new(
            "risk",
            "How bad could it get?",
            study.Nothing.ExpectedLoss.Value > 0
                ? [Exceedance(study), Premia(study)]
                : [Paragraph("In this model attacks cause no loss, so there is nothing to insure.")]
        );

    private static Html Exceedance(Study study)
    {
        var say = study.Say;
        var simulation = study.Evaluation.Simulation;
        string Worst(Strategy strategy) =>
            say.Money(simulation.Losses(strategy).ValueAtRisk(0.99).Value);
        var curves = Shown.Select(strategy =>
            strategy.Line(
                simulation
                    .Losses(strategy)
                    .ExceedanceCurve()
                    .Select(point => (point.Loss, 100 * point.Probability))
            )
        );
        Estimate[] Amounts(Strategy strategy, LossDistribution losses) =>
            [
                study.Evaluation[strategy].ExpectedLoss,
                losses.ValueAtRisk(0.95),
                losses.ValueAtRisk(0.99),
                losses.TailValueAtRisk(0.99),
            ];
        var rows = Shown.Select(strategy => new Row(
            strategy.Title(),
            Amounts(strategy, simulation.Losses(strategy)).Select(loss => say.Money(loss.Value))
        )
        {
            IsChosen = strategy == Strategy.Optimal,
        });
        return Figure(
            "exceedance",
            "The chance of a large loss",
            $"There is a 1 in 100 chance of losing more than {Worst(Strategy.Optimal)} under the plan, "
                + $"and more than {Worst(Strategy.None)} with no investment.",
            Plots(
                new Plot(
                    "Chance of losing more",
                    $"Loss over the next {say.Horizon} ({say.Unit})",
                    curves
                )
                {
                    IsPercent = true,
                }
            ),
            Table(
                [
                    "Strategy",
                    "Expected loss",
                    "1 in 20 (VaR)",
                    "1 in 100 (VaR)",
                    "Mean of worst 1% (TVaR)",
                ],
                rows
            ),
            Note(
                $"From {simulation.Years:N0} simulations"
                    + $"{(simulation.IsStepped ? " that count attacks in steps of time, which is an approximation" : "")}. "
                    + $"One breach costs {say.Money(study.Model.Economics.MeanLoss)} on average, give or take "
                    + $"{say.Money(Math.Sqrt(simulation.Sizes.Variance))} ({simulation.Options.Losses.ToString().ToLowerInvariant()}). "
                    + "If single breaches vary more than that, bad years are worse than shown: set `loss_variance` in the model file."
            )
        );
    }

    private static Html Premia(Study study)
    {
        var say = study.Say;
        var premia = study.Evaluation.PremiaByLevel();
        var with = study.Plan.Premium.Value;
        var without = study.Nothing.Premium.Value;
        return Figure(
            "premia",
            "What cover should cost",
            SummarySection.Invests(study)
                ? $"Following the plan lowers the premium for full cover from {say.Money(without)} to {say.Money(with)}."
                : $"The premium for full cover is {say.Money(without)}.",
            Plots(
                new Plot(
                    $"Premium ({say.Unit})",
                    $"Security level at the start ({say.Unit})",
                    Strategy.Optimal.Line(
                        premia.Select(premium => (premium.Level, premium.Optimal.Value))
                    ),
                    Strategy.None.Line(
                        premia.Select(premium => (premium.Level, premium.NoInvestment))
                    )
                )
            ),
            Note("The security level is the money invested in defence, less wear.")
        );
    }
}
