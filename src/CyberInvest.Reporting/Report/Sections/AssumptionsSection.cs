using System.Globalization;
using CyberInvest.Model;
using CyberInvest.Text;
using static CyberInvest.Reporting.Parts;

namespace CyberInvest.Reporting;

/// <summary>All that the figures rest on, in words and then in full.</summary>
internal static class AssumptionsSection
{
    public static Section Of(Study study)
    {
        var (say, (attacks, _, economics)) = (study.Say, study.Model);
        return new(
            "assumptions",
            "What does it assume?",
            Paragraph(
                $"Attacks come at {Figures.Rounded(attacks.LongRunMean)} a year in the long run, with no trend and no seasons. "
                    + (
                        study.HasClusters
                            ? $"They cluster: {Figures.Percent(attacks.BranchingRatio)} of them follow from an earlier one. "
                            : "They do not cluster. "
                    )
                    + $"A successful one costs {say.Money(economics.MeanLoss)} on average. "
                    + "Investment lowers the chance of success, but not the "
                    + "number of attacks or the size of a loss. Money is not discounted."
            ),
            Paragraph(
                $"Haste is wasteful: investing at {say.Rate(2 / economics.AdjustmentCost)} wastes as much as it invests, "
                    + "and the waste grows with "
                    + "the square of the rate. "
                    + (
                        economics.Depreciation > 0
                            ? $"Defences lose {Figures.Percent(1 - Math.Exp(-economics.Depreciation))} of their strength each year."
                            : "Defences never wear out."
                    )
            ),
            BreachCurve(study),
            Parameters(study)
        );
    }

    private static Html BreachCurve(Study study)
    {
        var say = study.Say;
        var breach = study.Model.Breach;
        var top = TechnicalSection.TopLevel(study);
        (double, double) At(double level) => (level, 100 * breach.Probability(level));
        var start = study.Start.Level;
        var end = study.Course.Levels[^1];
        return Figure(
            "breach",
            "What investment buys",
            $"With no investment {Figures.Percent(breach.Vulnerability)} of attacks succeed. "
                + $"A level of {say.Money(top / 2)} brings that to "
                + $"{Figures.Percent(breach.Probability(top / 2))}, and twice as much to {Figures.Percent(breach.Probability(top))}.",
            Plots(
                new Plot(
                    "Chance that an attack succeeds",
                    say.LevelAxis,
                    new Line(
                        "Breach curve",
                        Tone.Plan,
                        Plot.Sample(0, top, level => At(level).Item2, 81)
                    ),
                    new Line("At the start", Tone.Attack, [At(start)], Stroke.Dots),
                    new Line("At the end of the plan", Tone.Average, [At(end)], Stroke.Dots)
                )
                {
                    IsPercent = true,
                }
            )
        );
    }

    private static Html Parameters(Study study)
    {
        var model = study.Model;
        var policy = study.Policy;
        var rows = ModelParameter
            .All.Where(parameter => parameter.Get(model) is not null)
            .Select(parameter => new Row(
                $"{Inputs.Name(parameter)} ({parameter.Key})",
                parameter
                    .Get(model)
                    .GetValueOrDefault()
                    .ToString("G10", CultureInfo.InvariantCulture)
            ));
        string?[] rules =
        [
            .. model.Counting.Where.Select(condition =>
                $"only records with {SafeText.Line(condition)} count"
            ),
            model.Counting.MinSeverity is { } least
                ? $"only severity {SafeText.Line(least)} or worse counts"
                : null,
            model.Counting.Group is { } gap
                ? $"records from one source less than {Durations.Describe(gap)} apart are one attack"
                : null,
        ];
        return Figure(
            "inputs",
            "The model in full",
            $"Money is in {study.Say.Unit} and time in years."
                + (
                    rules.OfType<string>().Any()
                        ? $" In logs, {string.Join("; ", rules.OfType<string>())}."
                        : ""
                ),
            Table(["Input (and its name in the model file)", "Value"], rows),
            Note(
                $"The policy covers {SafeText.Line(PolicyWording.Range(policy))}. "
                    + $"The solver puts its own error at {Figures.Percent(policy.Error.Value)} "
                    + $"in value and {Figures.Percent(policy.Error.Rate)} in rate. "
                    + "The plan's investment, cost, loss and premium are simulated, with "
                    + $"a standard error of {study.Say.Money(study.Plan.Premium.Error)} in the premium; "
                    + "the other strategies' are calculated."
            )
        );
    }
}
