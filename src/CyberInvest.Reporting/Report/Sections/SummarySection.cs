using CyberInvest.Analysis;
using CyberInvest.Solver;
using CyberInvest.Text;

namespace CyberInvest.Reporting;

/// <summary>The recommendation and its worth, for a reader who goes no further.</summary>
internal static class SummarySection
{
    public static string Headline(Study study)
    {
        var say = study.Say;
        var when = (YearsToSpendHalf(study.Course) / study.Model.Economics.HorizonYears) switch
        {
            < 0.4 => ", most of it early",
            > 0.6 => ", most of it late",
            _ => "",
        };
        return !Invests(study) ? $"Further investment does not pay over the next {say.Horizon}."
            : !PaysForItself(study)
                ? $"Further investment does not pay for itself within the next {say.Horizon}."
            : $"Invest about {say.Money(study.Plan.Spend.Value)} in security over the next {say.Horizon}{when}.";
    }

    public static Html Of(Study study)
    {
        var say = study.Say;
        var plan = study.Plan;
        var opening =
            study.OpeningRate > 0
                ? $"starting at {say.Rate(study.OpeningRate)}"
                : "none at the start";
        Html Tile(string name, double amount, string detail) =>
            Html.Of(
                $"""
                <div><dt>{name}</dt><dd class="amount">{Phrases.About(
                    amount
                )} <small>{say.Unit}</small></dd>
                <dd class="soft">{detail}</dd></div>
                """
            );
        return Html.Of(
            $"""
            <h1>{Headline(study)}</h1>
            {Story(study).Select(text => Html.Of($"""<p class="lead">{text}</p>"""))}
            <dl class="tiles">
            {Tile("Investment", plan.Spend.Value, opening)}
            {Tile("Full cost", plan.Cost.Value, "with the price of haste")}
            {Tile(
                "Expected loss",
                plan.ExpectedLoss.Value,
                $"{say.Money(study.Nothing.ExpectedLoss.Value)} with no investment"
            )}
            {Tile("Net gain", study.Comparison.Gain.Total, "over no investment")}
            </dl>
            """
        );
    }

    public static bool Invests(Study study) =>
        study.Plan.Spend.Value > 0 && study.Comparison.Gain.Total > 0;

    /// <summary>NaN when nothing is spent.</summary>
    public static double YearsToSpendHalf(Schedule schedule)
    {
        var left = schedule.Spend / 2;
        var times = schedule.Outlook.Times;
        for (var cell = 0; cell < schedule.Rates.Length && left > 0; cell++)
        {
            left -= schedule.Rates[cell] * (times[cell + 1] - times[cell]);
            if (left <= 0)
            {
                return times[cell + 1] + (left / schedule.Rates[cell]);
            }
        }

        return double.NaN;
    }

    private static double Avoided(Study study) =>
        Math.Max(0, study.Nothing.ExpectedLoss.Value - study.Plan.ExpectedLoss.Value);

    private static bool PaysForItself(Study study) => Avoided(study) > study.Plan.Cost.Value;

    private static string[] Story(Study study)
    {
        var say = study.Say;
        var plan = study.Plan;
        var gain = study.Comparison.Gain;
        var stakes =
            $"With no further investment, attacks are expected to cost {say.Money(study.Nothing.ExpectedLoss.Value)}.";
        if (!Invests(study))
        {
            return
            [
                $"{stakes} Even the first money spent on more defence would cost more than it saves, so the advice is to spend none.",
            ];
        }

        if (!PaysForItself(study))
        {
            return
            [
                $"{stakes} The model's best plan invests {say.Money(plan.Spend.Value)}, but the losses that this avoids, "
                    + $"{say.Money(Avoided(study))}, do not cover its full cost of {say.Money(plan.Cost.Value)}. It comes out "
                    + $"{say.Money(gain.Total)} ahead only through the worth that the model puts on the defences left at the end.",
            ];
        }

        string Share(double part) => Figures.Percent(part / gain.Total);
        return
        [
            $"{stakes} This plan cuts that to {say.Money(plan.ExpectedLoss.Value)}. "
                + "Its full cost, with the waste that comes of working fast, "
                + $"is {say.Money(plan.Cost.Value)}. After that cost, and counting the defences still in place at the end, "
                + $"you can expect to be {say.Money(gain.Total)} better off.",
            $"Spending the right amount brings {Share(gain.Level)} of that gain, and spending it at the right time {Share(gain.Timing)}. "
                + (
                    !study.HasClusters
                        ? "Attacks do not cluster in this model, so a schedule fixed today is all you need."
                    : gain.Reacting.Value < 1e-5 * gain.Total
                        ? "Reacting to clusters of attacks adds next to nothing, so a schedule fixed today does as well."
                    : $"Reacting to clusters of attacks brings {Share(gain.Reacting.Value)}"
                        + (
                            gain.Reacting.Value < 0.01 * gain.Total
                                ? ", so a schedule fixed today does almost as well."
                                : "."
                        )
                ),
        ];
    }
}
