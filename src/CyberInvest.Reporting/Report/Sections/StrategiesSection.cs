using CyberInvest.Analysis;
using CyberInvest.Text;
using static CyberInvest.Reporting.Blocks;

namespace CyberInvest.Reporting;

/// <summary>The plan beside the other ways to spend.</summary>
internal sealed class StrategiesSection(ReportData data)
{
    private static readonly string[] Headings =
    [
        "Strategy",
        "Net benefit",
        "Full cost",
        ReportFormat.SpendTitle,
        "Expected loss",
        "Spread of loss",
        "Premium",
    ];

    private readonly ReportFormat _format = data.Format;

    public Section Build() =>
        new("strategies", "How does the plan compare?", Strategies(), Timing(), Gains(), Cap());

    private Html Strategies()
    {
        var results = data.Evaluation.Strategies;
        var write = ReportFormat.ForTable(results.SelectMany(Amounts));
        var rows = results
            .Reverse()
            .Select(result => new Row(result.Strategy.Title(), Amounts(result).Select(write))
            {
                Explanation = Explain(result.Strategy),
                IsRecommended = result.Strategy == Strategy.Optimal,
            });

        var takeaway = "No strategy does better than investing nothing.";
        if (data.Assessment.Invests)
        {
            var lead = data.Plan.NetBenefit - data.Evaluation[Strategy.Constant].NetBenefit;
            takeaway = $"The plan is worth {_format.Money(lead)} more than the best flat budget.";
        }

        return Figure(
            "strategy-table",
            $"Six strategies over the next {_format.Horizon}, in {_format.Unit}",
            takeaway,
            Table(Headings, rows),
            Note(Definitions())
        );
    }

    private static double[] Amounts(StrategyResult result) =>
        [
            result.NetBenefit,
            result.Cost.Value,
            result.Spend.Value,
            result.ExpectedLoss.Value,
            result.LossDeviation.Value,
            result.Premium.Value,
        ];

    private string Explain(Strategy strategy) =>
        strategy switch
        {
            Strategy.None => "Nothing more is spent",
            Strategy.Constant => "The best constant rate",
            Strategy.PoissonBaseline => PlansFor(data.Model.Attacks.Baseline),
            Strategy.PoissonMean => PlansFor(data.Comparison.MeanRate),
            Strategy.FixedSchedule => "Expects clusters, but never reacts",
            _ => "Adjusts after each attack",
        };

    private static string PlansFor(double attackRate) =>
        $"Plans for a steady {Figures.Rounded(attackRate)} attacks a year";

    private string Definitions()
    {
        var netBenefit =
            "Net benefit is the loss avoided, less the full cost, "
            + "plus the worth of the defences left";
        if (data.StartLevel > 0)
        {
            netBenefit += "; it includes what the security already in place saves";
        }

        var classic = data.Evaluation.GordonLoeb;
        return "The full cost is the sum to budget. "
            + $"{netBenefit}. Spread is the standard deviation. "
            + $"The premium is the expected loss plus {data.Evaluation.Loading} of the spread. "
            + "Gordon and Loeb's classic rule, in which one purchase works at once and for good, "
            + $"would spend {_format.Money(classic.Investment)}; "
            + $"their ceiling, 37% of the expected loss, is {_format.Money(classic.Bound)}.";
    }

    private Html Timing()
    {
        if (data.FixedSchedule.Spend == 0)
        {
            return Html.None;
        }

        List<Strategy> shown = [Strategy.FixedSchedule, Strategy.Constant];
        if (data.HasClusters)
        {
            shown.Add(Strategy.PoissonBaseline);
        }

        var rates = _format.Time.PlotOf(_format.RateTitle, shown.Select(RateOverTime));
        var chances = _format.Time.PlotOf(
            "Chance that an attack succeeds",
            shown.Select(BreachChanceOverTime)
        );

        var halfSpent = _format.PlanTime(data.Assessment.YearsToSpendHalf());
        var firstChance = data.Model.Breach.Probability(data.StartLevel);
        var lastChance = data.Model.Breach.Probability(data.FixedSchedule.Levels[^1]);
        return Figure(
            "timing",
            "When to spend",
            $"The best fixed schedule spends half its money in the first {halfSpent}, "
                + "and takes the chance that an attack succeeds "
                + $"from {Figures.Percent(firstChance)} to {Figures.Percent(lastChance)}.",
            Plots(rates, chances with { IsPercent = true }),
            Note(
                "Investment is what adds to the level, before the price of haste. "
                    + $"The model sees no further than the end of the {_format.Horizon}, "
                    + "which shapes the last part of each schedule. Plan again before then, "
                    + $"or run the agent with `{SettingName.Horizon} rolling`, "
                    + "which always looks that far ahead."
            )
        );
    }

    private Series RateOverTime(Strategy strategy) =>
        strategy.ToSeries(_format.Time.Sample(data.Comparison[strategy].RateAt));

    private Series BreachChanceOverTime(Strategy strategy)
    {
        var schedule = data.Comparison[strategy];
        var breach = data.Model.Breach;
        var points = _format.Time.Sample(time => 100 * breach.Probability(schedule.LevelAt(time)));
        return strategy.ToSeries(points);
    }

    private Html Gains()
    {
        if (!data.Assessment.Invests)
        {
            return Html.None;
        }

        var gain = data.Comparison.Gain;
        Bar[] bars =
        [
            GainBar("Spending the right amount", gain.Level),
            GainBar("Spending it at the right time", gain.Timing),
            GainBar("Reacting to clusters", gain.Reacting.Value),
        ];
        var largest = bars.OrderByDescending(bar => bar.To).First();
        return Figure(
            "gain-split",
            "Where the gain comes from",
            $"{largest.Name} matters most: "
                + $"it brings {largest.Figure} of the {_format.Money(gain.Total)}.",
            BarChart.Of(bars, origin: 0)
        );
    }

    private Bar GainBar(string name, double gain) => new(name, 0, gain, _format.Money(gain));

    private Html Cap()
    {
        var cap = CapCost.Of(data.Comparison);
        if (cap is null)
        {
            return Html.None;
        }

        return Figure(
            "cap",
            "What the budget cap costs",
            $"Investment is capped at {_format.Rate(cap.MaxRate)} "
                + "before the price of haste, "
                + $"which gives up {_format.Money(cap.Cost)} of net benefit. "
                + $"With no cap the plan would start at {_format.Rate(cap.UncappedRate)}."
        );
    }
}
