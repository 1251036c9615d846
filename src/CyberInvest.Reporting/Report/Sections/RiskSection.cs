using CyberInvest.Analysis;
using static CyberInvest.Reporting.Blocks;

namespace CyberInvest.Reporting;

/// <summary>Bad outcomes and their price, for an insurer.</summary>
internal sealed class RiskSection(ReportData data)
{
    public const string Id = "risk";
    public const string Title = "How bad could it get?";

    private const double OneInTwenty = 0.95;
    private const double OneInAHundred = 0.99;

    private static readonly Strategy[] Shown = [Strategy.Optimal, Strategy.Constant, Strategy.None];

    private static readonly string[] Headings =
    [
        "Strategy",
        "Expected loss",
        "1 in 20 (VaR)",
        "1 in 100 (VaR)",
        "Mean of worst 1% (TVaR)",
    ];

    private readonly ReportFormat _format = data.Format;
    private readonly Simulation _simulation = data.Evaluation.Simulation;

    public Section Build()
    {
        if (data.NoInvestment.ExpectedLoss.Value > 0)
        {
            return new Section(Id, Title, Exceedance(), Premia());
        }

        var text = "In this model attacks cause no loss, so there is nothing to insure.";
        return new Section(Id, Title, Paragraph(text));
    }

    private Html Exceedance()
    {
        var plot = new Plot(
            "Chance of losing more",
            $"Loss over the next {_format.Horizon} ({_format.Unit})",
            Shown.Select(ExceedanceCurve)
        );
        return Figure(
            "exceedance",
            "The chance of a large loss",
            $"There is a 1 in 100 chance of losing more than {RareLoss(Strategy.Optimal)} "
                + $"under the plan, and more than {RareLoss(Strategy.None)} with no investment.",
            Plots(plot with { IsPercent = true }),
            Table(Headings, Shown.Select(TailRow)),
            Note(Method())
        );
    }

    private string RareLoss(Strategy strategy) =>
        _format.Money(_simulation.Losses(strategy).ValueAtRisk(OneInAHundred).Value);

    private Series ExceedanceCurve(Strategy strategy)
    {
        var curve = _simulation.Losses(strategy).ExceedanceCurve();
        var points = curve.Select(point => new PlotPoint(point.Loss, 100 * point.Probability));
        return strategy.ToSeries(points);
    }

    private Row TailRow(Strategy strategy)
    {
        var losses = _simulation.Losses(strategy);
        Estimate[] amounts =
        [
            data.Evaluation[strategy].ExpectedLoss,
            losses.ValueAtRisk(OneInTwenty),
            losses.ValueAtRisk(OneInAHundred),
            losses.TailValueAtRisk(OneInAHundred),
        ];
        return new Row(strategy.Title(), amounts.Select(amount => _format.Money(amount.Value)))
        {
            IsRecommended = strategy == Strategy.Optimal,
        };
    }

    private string Method()
    {
        var source = $"From {_simulation.Years:N0} simulations";
        if (_simulation.IsStepped)
        {
            source += " that count attacks in steps of time, which is an approximation";
        }

        var mean = _format.Money(data.Model.Economics.MeanLoss);
        var deviation = _format.Money(Math.Sqrt(_simulation.Sizes.Variance));
        var family = _simulation.Options.Losses.ToString().ToLowerInvariant();
        return $"{source}. One breach costs {mean} on average, "
            + $"give or take {deviation} ({family}). "
            + "If single breaches vary more than that, bad years are worse than shown: "
            + "set `loss_variance` in the model file.";
    }

    private Html Premia()
    {
        var premia = data.Evaluation.PremiaByLevel();
        var withPlan = premia.Select(at => new PlotPoint(at.Level, at.Optimal.Value));
        var withoutPlan = premia.Select(at => new PlotPoint(at.Level, at.NoInvestment));
        var plot = new Plot(
            $"Premium ({_format.Unit})",
            _format.StartLevelTitle,
            Strategy.Optimal.ToSeries(withPlan),
            Strategy.None.ToSeries(withoutPlan)
        );
        return Figure(
            "premia",
            "What cover should cost",
            PremiumTakeaway(),
            Plots(plot),
            Note("The security level is the money invested in defence, less wear.")
        );
    }

    private string PremiumTakeaway()
    {
        var without = _format.Money(data.NoInvestment.Premium.Value);
        if (!data.Assessment.Invests)
        {
            return $"The premium for full cover is {without}.";
        }

        var with = _format.Money(data.Plan.Premium.Value);
        return $"Following the plan lowers the premium for full cover from {without} to {with}.";
    }
}
