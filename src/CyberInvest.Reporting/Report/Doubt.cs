using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Reporting;

/// <summary>A reason not to take a report at face value.</summary>
/// <param name="Code">Its name, which users script against.</param>
/// <param name="IsSerious">
/// Whether it can make the figures wrong. Those come before the recommendation.
/// </param>
/// <param name="Headline">What is amiss.</param>
/// <param name="Detail">Why it matters, and what to do.</param>
internal sealed record Doubt(string Code, bool IsSerious, string Headline, string Detail)
{
    private const string Refit =
        "Make a model of these attacks with `cyberinvest fit`, and solve it.";

    public static IReadOnlyList<Doubt> Of(Study study, CountingRules counted) =>
        [
            .. new[]
            {
                OfCounting(study, counted),
                OfRange(study),
                OfRate(study),
                OfTrend(study),
                OfMisfit(study),
                OfRejected(study),
                OfInputs(study.Model),
                OfHistory(study),
                OfEntities(study),
                OfSilence(study),
                OfSpread(study),
                OfTails(study),
            }.OfType<Doubt>(),
            .. study.History.Fleet.Counter.Warnings.Select(warning => new Doubt(
                "memory",
                false,
                "Some attacks may count twice.",
                warning.Message
            )),
        ];

    private static Doubt? OfCounting(Study study, CountingRules counted) =>
        counted.Equals(study.Model.Counting)
            ? null
            : new(
                "counting",
                true,
                "The log is not counted the way the model was.",
                "The rules for what counts as an attack were changed on the command line, so the history and the model describe different things. "
                    + "Drop those flags, or run `cyberinvest fit` with them."
            );

    private static Doubt? OfRange(Study study) =>
        Math.Max(study.History.Summary.OutOfRange, study.History.Backtest.OutOfRange)
            is > 0
                and var beyond
            ? new(
                "out_of_range",
                !study.History.IsSimulated,
                $"{beyond:N0} of {Figures.Count(study.History.Attacks.Count, "attack")} fell outside the policy's range.",
                $"It covers {PolicyWording.Range(study.Policy)}, and its advice beyond that does not hold. "
                    + (
                        study.Fit?.Fresh.History.Step >= TimeSpan.FromDays(1)
                            ? "The log gives only dates, so each day's attacks arrive at once. Export the times too, if there are any."
                            : Refit
                    )
            )
            : null;

    private static Doubt? OfRate(Study study) =>
        study.Fit is not { IsRateOff: true, Fresh.History.Count: var seen } fit
            ? null
            : new(
                "wrong_rate",
                true,
                $"The log has {Figures.Count(seen, "attack")} where the model expects {Figures.Rounded(fit.Expected)}.",
                $"Every sum of money here follows from the model's rate, so losses are probably {(seen > fit.Expected ? "under" : "over")}stated, "
                    + $"unless the log counts something else as an attack. {Refit}"
            );

    // Not serious: long clusters sometimes pass for a trend in a log that the model itself drew.
    private static Doubt? OfTrend(Study study) =>
        study.Fit?.Trend is { } trend
            ? new("trend", false, "The attack rate seems to have changed.", trend.Message)
            : null;

    private static Doubt? OfMisfit(Study study) =>
        study.Fit switch
        {
            { Diagnostics: { IsPoor: true } misfit } => new(
                "poor_fit",
                true,
                "The model fits the log poorly.",
                $"The waits between attacks differ from the model's by up to {Figures.Percent(misfit.Distance)}, more than chance allows. "
                    + "Cluster alerts and the size of a bad year are the least reliable figures. See “Does the model fit your attacks?”."
            ),
            { Fresh.Warnings: [var first, ..], Trend: null } => new(
                "weak_log",
                false,
                "The log is weak evidence for the model.",
                first.Message
            ),
            _ => null,
        };

    // One unreadable record in twenty could move the attack rate by enough to matter.
    private static Doubt? OfRejected(Study study) =>
        study.History.Summary.Counts is not { Rejected: > 0 } counts
            ? null
            : new(
                "rejected",
                counts.Rejected >= 0.05 * (counts.Attacks + counts.Grouped),
                $"{counts.Rejected:N0} of {Figures.Count(counts.Records, "record")} could not be read.",
                "Any attacks among them are missing here. `cyberinvest events` gives their lines and the reasons."
            );

    // A policy does not record which figures were placeholders, but `fit` scales the standard a and
    // γ alike, which shows.
    private static Doubt? OfInputs(InvestmentModel model)
    {
        static double Shape(InvestmentModel of) => of.Breach.A / of.Economics.AdjustmentCost;
        var standard = InvestmentModel.Standard;
        return model == standard
                ? new(
                    "standard_model",
                    false,
                    "This is the standard example model.",
                    "Its attacks and costs are not yours. `cyberinvest fit` makes a model from your own logs."
                )
            : model.Breach.Vulnerability == standard.Breach.Vulnerability
            && Math.Abs((Shape(model) / Shape(standard)) - 1) < 0.002
                ? new(
                    "placeholders",
                    false,
                    "Some inputs look like placeholders.",
                    "The breach chance, the effect of money on it and the price of haste are those of the standard example. "
                        + "No log can estimate them: put your own in the model file."
                )
            : null;
    }

    private static Doubt? OfHistory(Study study) =>
        study switch
        {
            { History.IsSimulated: true } => new(
                "simulated",
                false,
                "The attack history is simulated.",
                "No log was given, so nothing here checks the model against real attacks."
            ),
            { History.Attacks.Count: 0 } => new(
                "no_attacks",
                true,
                "No record in the log counts as an attack.",
                "Nothing here checks the model against real attacks. `cyberinvest events` shows what became of each record."
            ),
            { Fit: null } => new(
                "short_log",
                true,
                "The log is too short to check the model.",
                "It has too few attacks, or they all have the same time. Export a longer period."
            ),
            _ => null,
        };

    private static Doubt? OfEntities(Study study) =>
        study.History.Summary.Entities.Count is > 1 and var count
            ? new(
                "entities",
                false,
                $"The recommendation is for one entity, and the log has {count:N0}.",
                "Each would need that budget."
            )
            : null;

    private static Doubt? OfSilence(Study study) =>
        !study.History.IsSimulated
        && study.History.Silences
            > 2 * study.History.Fleet.Options.FalseAlarmsPerYear * study.History.Backtest.Years
            ? new(
                "silence",
                false,
                $"The log falls silent for longer than the model allows: {Figures.Count(study.History.Silences, "time")}.",
                "If logging was off, attacks are missing from the history."
            )
            : null;

    private static Doubt? OfSpread(Study study) =>
        EvaluationWording.NarrowLosses(study.Evaluation) is var (headline, detail)
            ? new(EvaluationWording.NarrowLossesCode, false, headline, detail)
            : null;

    private static Doubt? OfTails(Study study) =>
        study.Evaluation.Simulation.IsOftenOutOfRange
            ? new(
                "tails_out_of_range",
                false,
                $"{Figures.Percent(study.Evaluation.Simulation.OutOfRange)} of the simulations left the policy's range.",
                "The plan's worst losses may be overstated."
            )
            : null;
}
