using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Text;
using static CyberInvest.Reporting.Parts;

namespace CyberInvest.Reporting;

/// <summary>The policy's attack process against the log.</summary>
internal static class FitSection
{
    public static Section? Of(Study study) =>
        study.Fit is not { } fit
            ? null
            : new(
                "fit",
                "Does the model fit your attacks?",
                Counts(fit),
                Waits(fit),
                Refit(study.Model.Attacks, fit)
            );

    private static Html Counts(FitCheck fit)
    {
        var history = fit.Fresh.History;
        var parts = fit.Diagnostics.Counts(Math.Clamp(history.Count / 5, 4, 48));
        var middles = parts
            .Select(part => Plot.OnDates(part.Start + ((part.End - part.Start) / 2)))
            .ToList();
        return Figure(
            "counts",
            "The number of attacks",
            $"The log has {Figures.Count(history.Count, "attack")} where the model expects {Figures.Rounded(fit.Expected)}"
                + (
                    fit.IsRateOff ? ": too far apart to be chance."
                    : fit.Trend is null ? ", which is close enough."
                    : ", but their rate seems to have changed."
                ),
            Plots(
                new Plot(
                    $"Attacks in each {Phrases.Span(history.Length / parts.Count)}",
                    null,
                    new Line(
                        "In the log",
                        Tone.Light,
                        middles.Zip(parts, (x, part) => (x, (double)part.Observed)),
                        Stroke.Bars
                    ),
                    new Line(
                        "Expected, knowing the attacks so far",
                        Tone.Dark,
                        middles.Zip(parts, (x, part) => (x, part.Expected))
                    )
                )
            )
        );
    }

    private static Html Waits(FitCheck fit)
    {
        var diagnostics = fit.Diagnostics;
        var quantiles = fit.Diagnostics.Quantiles();
        var verdict =
            diagnostics.IsPoor ? "more than chance allows"
            : diagnostics.PValue < 0.01 ? "too little to matter"
            : "which chance can explain";
        return Figure(
            "waits",
            "The waits between attacks",
            $"They differ from the model's by up to {Figures.Percent(diagnostics.Distance)}, {verdict}.",
            Plots(
                new Plot(
                    "Wait in the log",
                    "Wait that the model predicts",
                    new Line("The log's waits, shortest first", Tone.Plan, quantiles, Stroke.Dots),
                    new Line(
                        "A perfect fit",
                        Tone.None,
                        [(0, 0), (quantiles[^1].Expected, quantiles[^1].Expected)],
                        Stroke.Dashed
                    )
                )
            ),
            Note(
                "Each wait is measured in the attacks that the model expected during it. The figure is the Kolmogorov-Smirnov distance "
                    + $"(p {(diagnostics.PValue < 0.001 ? "< 0.001" : $"= {Figures.Rounded(diagnostics.PValue, 2)}")})."
            )
        );
    }

    private static Html Refit(AttackProcess own, FitCheck fit)
    {
        var fresh = fit.Fresh.Process;
        var warnings = fit.Fresh.Warnings;
        static Row Describe(string name, AttackProcess process) =>
            new(
                name,
                Figures.Rounded(process.LongRunMean),
                Figures.Percent(process.BranchingRatio),
                process.Jump > 0 ? Phrases.Span(1 / process.Decay) : "no clusters"
            );
        return Figure(
            "refit",
            "A fresh fit to this log",
            $"It finds {Figures.Rounded(fresh.LongRunMean)} attacks a year in the long run, "
                + $"against the model's {Figures.Rounded(own.LongRunMean)}"
                + (
                    warnings.Count > 0
                        ? $", and comes with {Figures.Count(warnings.Count, "warning")}."
                        : "."
                ),
            [
                Table(
                    [
                        "Attack process",
                        "Attacks a year",
                        "Share that follow another",
                        "An attack's effect lasts",
                    ],
                    [Describe("The policy's model", own), Describe("Fitted to this log", fresh)]
                ),
                .. warnings.Select(warning => Note(warning.Message)),
            ]
        );
    }
}
