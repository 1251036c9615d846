using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Text;
using static CyberInvest.Reporting.Parts;

namespace CyberInvest.Reporting;

/// <summary>The plan at work on one history of attacks.</summary>
internal static class HistorySection
{
    private const int RowsShown = 10;

    public static Section Of(Study study, string entity)
    {
        var history = study.History;
        var account = history.IsSimulated
            ? "These attacks did not happen. They are one random draw from the model, to show how the plan responds."
            : $"The log has {RecordWording.Describe(history.Summary.Counts)}. Times are in UTC. This is what would have happened had the "
                + "plan begun with the log; the recommendation above starts from the model's own state, not from where this history ends.";
        var whose =
            history.Summary.Entities.Count < 2
                ? Html.None
                : Html.Of(
                    $"<p>The charts follow <b>{SafeText.Line(entity)}</b>; <code>--entity</code> chooses another.</p>"
                );
        return new(
            "history",
            history.IsSimulated ? "The plan on simulated attacks" : "The plan on your attacks",
            [
                Paragraph(account),
                .. history.TimelineOf(entity) is { } timeline
                    ? [whose, .. new TimelineCharts(study, timeline).All()]
                    : Array.Empty<Html>(),
                Backtest(study),
                Entities(study),
                Signatures(history),
            ]
        );
    }

    private static Html Backtest(Study study)
    {
        // On a simulated history this would only repeat the strategy table, with one draw's luck
        // added.
        if (
            study.History
            is not {
                IsSimulated: false,
                Backtest: { Years: > 0, Attacks: > 0 } result,
                Summary.Entities.Count: var entities
            }
        )
        {
            return Html.None;
        }

        var say = study.Say;
        BacktestLine?[] lines = [result.Policy, result.Constant, result.None, result.Reported];
        string[] names =
        [
            Strategy.Optimal.Title(),
            Strategy.Constant.Title(),
            Strategy.None.Title(),
            "What you reported spending",
        ];
        var amounts = lines
            .OfType<BacktestLine>()
            .Select(line =>
                new[] { line.ExpectedLoss, line.Cost, line.Total, line.Spend, line.Level }
            )
            .ToList();
        var write = Phrases.Alike(amounts.SelectMany(row => row));
        var rows = amounts.Select(
            (row, i) => new Row(names[i], row.Select(write)) { IsChosen = i == 0 }
        );
        return Figure(
            "backtest",
            $"What each strategy would have cost{(entities > 1 ? $" on all {entities:N0} entities" : "")}, in {say.Unit}",
            result.OutOfRange > 0
                ? "These attacks went beyond the policy's range, so the plan's figures do not hold."
                : $"Losses and costs together come to {say.Money(result.Policy.Total)} under the plan, "
                    + $"{say.Money(result.Constant.Total)} with a flat budget and {say.Money(result.None.Total)} with no investment.",
            Table(
                [
                    "Strategy",
                    "Expected loss",
                    "Full cost",
                    "Both together",
                    "Investment",
                    "Level left",
                ],
                rows
            ),
            Note(
                "Each attack counts for the mean loss times the chance that it would have succeeded. These are not your actual losses."
                    + (
                        result.Years / entities < study.Model.Economics.HorizonYears / 2
                            ? $" The history is short ({Durations.Describe(Years.ToSpan(result.Years / entities))}), "
                                + "and investment takes time to pay back."
                            : ""
                    )
            )
        );
    }

    private static Html Entities(Study study)
    {
        var say = study.Say;
        var summary = study.History.Summary;
        var top = summary
            .Entities.OrderByDescending(entity => entity.Attacks)
            .Take(RowsShown)
            .ToList();
        return top is not [{ Attacks: > 0 }, _, ..]
            ? Html.None
            : Figure(
                "entities",
                "The most attacked entities",
                $"{SafeText.Line(top[0].Entity)}, the most attacked of {summary.Entities.Count:N0}, "
                    + $"had {Figures.Percent((double)top[0].Attacks / summary.Counts.Attacks)} of the attacks.",
                Table(
                    [
                        "Entity, at its last record",
                        "Attacks",
                        "Attack rate",
                        "Security level",
                        "Invested",
                    ],
                    top.Select(entity => new Row(
                        SafeText.Line(entity.Entity),
                        $"{entity.Attacks:N0}",
                        Wording.Normal(entity.Intensity, study.Model),
                        say.Money(entity.Level),
                        say.Money(entity.Spend)
                    ))
                )
            );
    }

    private static Html Signatures(ReplayedHistory history)
    {
        var top = history
            .Signatures.OrderByDescending(pair => pair.Value)
            .ThenBy(pair => pair.Key, StringComparer.Ordinal)
            .Take(RowsShown / 2)
            .ToList();
        string Share(long attacks) => Figures.Percent((double)attacks / history.Attacks.Count);
        return top.Count == 0
            ? Html.None
            : Figure(
                "signatures",
                "What counted as an attack",
                top.Count == 1
                    ? $"The log names one kind of attack, which makes up {Share(top[0].Value)} of them."
                    : $"The log names {history.Signatures.Count:N0} kinds of attack, and the commonest makes up {Share(top[0].Value)}. "
                        + "The model takes them all to be equally dangerous.",
                Table(
                    ["Signature", "Attacks", "Share"],
                    top.Select(pair => new Row(
                        SafeText.Line(pair.Key),
                        $"{pair.Value:N0}",
                        Share(pair.Value)
                    ))
                )
            );
    }
}
