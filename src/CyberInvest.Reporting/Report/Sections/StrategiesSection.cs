using CyberInvest.Analysis;
using CyberInvest.Text;
using static CyberInvest.Reporting.Parts;

namespace CyberInvest.Reporting;

/// <summary>The plan beside the other ways to spend.</summary>
internal static class StrategiesSection
{
    public static Section Of(Study study) =>
        new(
            "strategies",
            "How does the plan compare?",
            Strategies(study),
            Timing(study),
            Gains(study),
            Cap(study)
        );

    private static Html Strategies(Study study)
    {
        var say = study.Say;
        var evaluation = study.Evaluation;
        static double[] Amounts(StrategyResult of) =>
            [
                of.NetBenefit,
                of.Spend.Value,
                of.Cost.Value,
                of.ExpectedLoss.Value,
                of.LossDeviation.Value,
                of.Premium.Value,
            ];
        var write = Phrases.Alike(evaluation.Strategies.SelectMany(Amounts));
        var rows = evaluation
            .Strategies.Reverse()
            .Select(result => new Row(result.Strategy.Title(), Amounts(result).Select(write))
            {
                Explanation = Explain(study, result.Strategy),
                IsChosen = result.Strategy == Strategy.Optimal,
            });
        var lead = study.Plan.NetBenefit - evaluation[Strategy.Constant].NetBenefit;
        var classic = evaluation.GordonLoeb;
        return Figure(
            "strategy-table",
            $"Six strategies over the next {say.Horizon}, in {say.Unit}",
            SummarySection.Invests(study)
                ? $"The plan is worth {say.Money(lead)} more than the best flat budget."
                : "No strategy does better than investing nothing.",
            Table(
                [
                    "Strategy",
                    "Net benefit",
                    "Investment",
                    "Full cost",
                    "Expected loss",
                    "Spread of loss",
                    "Premium",
                ],
                rows
            ),
            Note(
                "Net benefit is the loss avoided, less the full cost, plus the worth of the defences left"
                    + (
                        study.Start.Level > 0
                            ? "; it includes what the security already in place saves"
                            : ""
                    )
                    + $". Spread is the standard deviation. The premium is the expected loss plus {evaluation.Loading} of the spread. "
                    + $"Gordon and Loeb's classic rule, in which one purchase works at once and for good, "
                    + $"would spend {say.Money(classic.Investment)}; "
                    + $"their ceiling, 37% of the expected loss, is {say.Money(classic.Bound)}."
            )
        );
    }

    private static string Explain(Study study, Strategy strategy) =>
        strategy switch
        {
            Strategy.None => "Nothing more is spent",
            Strategy.Constant => "The best constant rate",
            Strategy.PoissonBaseline =>
                $"Plans for a steady {Figures.Rounded(study.Model.Attacks.Baseline)} attacks a year",
            Strategy.PoissonMean =>
                $"Plans for a steady {Figures.Rounded(study.Comparison.MeanRate)} attacks a year",
            Strategy.FixedSchedule => "Expects clusters, but never reacts",
            _ => "Adjusts after each attack",
        };

    private static Html Timing(Study study)
    {
        if (study.Course.Spend == 0)
        {
            return Html.None;
        }

        var say = study.Say;
        var comparison = study.Comparison;
        Strategy[] shown = study.HasClusters
            ? [Strategy.FixedSchedule, Strategy.Constant, Strategy.PoissonBaseline]
            : [Strategy.FixedSchedule, Strategy.Constant];
        string Chance(double level) => Figures.Percent(study.Model.Breach.Probability(level));
        var chances = shown.Select(strategy =>
            strategy.Line(
                say.OverTime(time =>
                    100 * study.Model.Breach.Probability(comparison[strategy].LevelAt(time))
                )
            )
        );
        return Figure(
            "timing",
            "When to spend",
            $"The best fixed schedule spends half its money in the first "
                + $"{say.Length(SummarySection.YearsToSpendHalf(study.Course))}, and takes "
                + $"the chance that an attack succeeds from {Chance(study.Start.Level)} to {Chance(study.Course.Levels[^1])}.",
            Plots(
                say.AgainstTime(
                    say.RateAxis,
                    shown.Select(strategy =>
                        strategy.Line(say.OverTime(comparison[strategy].RateAt))
                    )
                ),
                say.AgainstTime("Chance that an attack succeeds", chances) with
                {
                    IsPercent = true,
                }
            ),
            Note(
                $"The model sees no further than the end of the {say.Horizon}, which shapes the last part of each schedule. "
                    + "Plan again before then, or run the agent with `--horizon rolling`, which always looks that far ahead."
            )
        );
    }

    private static Html Gains(Study study)
    {
        var say = study.Say;
        var gain = study.Comparison.Gain;
        (string Name, double Value)[] parts =
        [
            ("Spending the right amount", gain.Level),
            ("Spending it at the right time", gain.Timing),
            ("Reacting to clusters", gain.Reacting.Value),
        ];
        var most = parts.MaxBy(part => part.Value);
        return !SummarySection.Invests(study)
            ? Html.None
            : Figure(
                "gain-split",
                "Where the gain comes from",
                $"{most.Name} matters most: it brings {say.Money(most.Value)} of the {say.Money(gain.Total)}.",
                Bars(
                    [
                        .. parts.Select(part => new Bar(
                            part.Name,
                            0,
                            part.Value,
                            say.Money(part.Value)
                        )),
                    ],
                    origin: 0
                )
            );
    }

    private static Html Cap(Study study) =>
        CapCost.Of(study.Comparison) is not { } cap
            ? Html.None
            : Figure(
                "cap",
                "What the budget cap costs",
                $"Investment is capped at {study.Say.Rate(cap.MaxRate)}, which gives up {study.Say.Money(cap.Cost)} of net benefit. "
                    + $"With no cap the plan would start at {study.Say.Rate(cap.UncappedRate)}."
            );
}
