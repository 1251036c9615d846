using CyberInvest.Analysis;
using CyberInvest.Model;
using static CyberInvest.Reporting.Blocks;

namespace CyberInvest.Reporting;

/// <summary>A portfolio's bad years, with and without the plan and insurance.</summary>
internal sealed class ExposureSection(PortfolioReportData data)
{
    // The chart ends here. Rarer losses are so large that they would squeeze out all the others.
    private const double RarestPercent = 0.1;

    private static readonly string[] TailHeadings =
    [
        "Choice",
        "Expected loss",
        "1 in 20 (VaR)",
        "1 in 100 (VaR)",
    ];

    private static readonly string[] OfferHeadings =
    [
        "Offer",
        "Deductible",
        "Limit",
        "Premium a year",
        "Expected payout a year",
        "Best choice up to a premium of",
    ];

    private readonly ReportFormat _format = data.Format;
    private readonly PlanAnalysis _analysis = data.Analysis;
    private readonly YearRisk _risk = data.Analysis.RiskWithPlan;

    public Section Build() => new(RiskSection.Id, RiskSection.Title, Exceedance(), Offers());

    private Html Exceedance()
    {
        var choices = Choices();
        var curves = choices.Select(Curve).Where(curve => curve.Points.Any()).ToList();
        var plot = new Plot(
            "Chance of losing more",
            $"Loss {data.Wording.Period} ({_format.Unit})",
            curves
        )
        {
            IsPercent = true,
            IsLogarithmic = true,
            YRange = new AxisRange(RarestPercent, 100),
        };
        return Figure(
            "exceedance",
            "The chance of a large loss",
            Takeaway(),
            curves.Count > 0 ? Plots(plot) : Html.None,
            Table(TailHeadings, choices.Select(TailRow)),
            Note(Method())
        );
    }

    private List<Choice> Choices()
    {
        if (!data.Buys)
        {
            return [.. WithAndWithoutCover("Today's defences", Tone.Plan, _risk)];
        }

        return
        [
            .. WithAndWithoutCover(Strategy.Optimal.Title(), Tone.Plan, _risk),
            .. WithAndWithoutCover(Strategy.None.Title(), Tone.None, _analysis.RiskWithoutPlan),
        ];
    }

    private static IEnumerable<Choice> WithAndWithoutCover(string name, Tone tone, YearRisk risk)
    {
        yield return new Choice(name, tone, risk.Uninsured, IsInsured: false);
        if (risk.Insured is not null)
        {
            yield return new Choice($"{name}, insured", tone, risk.Insured, IsInsured: true);
        }
    }

    private static Series Curve(Choice choice)
    {
        var points = choice
            .Tail.Curve.Select(point => new PlotPoint(point.Loss, 100 * point.Probability))
            .Where(point => Math.Round(point.Y / RarestPercent, digits: 1) >= 1);
        var stroke = choice.IsInsured ? Stroke.Dashed : Stroke.Solid;
        return new Series(choice.Name, choice.Tone, points, stroke);
    }

    private Row TailRow(Choice choice)
    {
        var tail = choice.Tail;
        double[] amounts = [tail.Mean, tail.ValueAtRisk95.Value, tail.ValueAtRisk99.Value];
        var isAdvised =
            data.Plan.Insurance == InsuranceOffer.None
                ? ReferenceEquals(tail, _risk.Uninsured)
                : ReferenceEquals(tail, _risk.Insured);
        return new Row(choice.Name, amounts.Select(_format.Money)) { IsRecommended = isAdvised };
    }

    private string Takeaway()
    {
        var text = $"There is a 1 in 100 chance of losing more than {RareLoss(_risk.Uninsured)}";
        if (data.Buys)
        {
            var without = RareLoss(_analysis.RiskWithoutPlan.Uninsured);
            text += $" under the plan, and more than {without} with no investment";
        }

        if (_risk.Insured is not null)
        {
            var whose = data.Buys ? "the plan's figure" : "that";
            text +=
                $". With the insurance '{_risk.Offer.Name}', {whose} is {RareLoss(_risk.Insured)}";
        }

        return text + ".";
    }

    private string RareLoss(LossTail tail) => _format.Money(tail.ValueAtRisk99.Value);

    private string Method()
    {
        var text =
            $"From {_risk.SimulatedYears:N0} simulations of the incidents {data.Wording.Period}. "
            + "Each line across the chart marks a chance ten times smaller than the one above. "
            + "The losses leave out the cost of controls";
        return _risk.Insured is null
            ? $"{text}. The model has no offer of insurance to compare."
            : $"{text} and any premium.";
    }

    private Html Offers()
    {
        if (_analysis.Offers.Count == 0)
        {
            return Html.None;
        }

        return Figure(
            "insurance",
            $"The offers of insurance, in {_format.Unit}",
            data.Wording.Insurance(),
            Table(OfferHeadings, _analysis.Offers.Select(OfferRow)),
            Note(
                "The deductible and the limit apply to each incident. Each offer is the best "
                    + "choice up to the premium shown, if the others keep their prices."
            )
        );
    }

    private Row OfferRow(OfferComparison compared) =>
        new(
            compared.Offer.Name,
            ReportFormat.Amount(compared.Offer.Deductible),
            double.IsFinite(compared.Offer.Limit)
                ? ReportFormat.Amount(compared.Offer.Limit)
                : "none",
            ReportFormat.Amount(compared.Premium),
            ReportFormat.Amount(compared.ExpectedPayout),
            compared.BreakEven is { } price ? ReportFormat.Amount(price.Premium) : "never"
        )
        {
            IsRecommended = compared.Offer == data.Plan.Insurance,
        };

    private sealed record Choice(string Name, Tone Tone, LossTail Tail, bool IsInsured);
}
