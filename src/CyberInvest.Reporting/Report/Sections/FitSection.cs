using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Text;
using static CyberInvest.Reporting.Blocks;

namespace CyberInvest.Reporting;

/// <summary>The policy's attack process against the log.</summary>
internal static class FitSection
{
    public const string Title = "Does the model fit your attacks?";

    // A bar of fewer attacks is mostly noise, and more bars than this are too thin on a phone.
    private const int AttacksPerBar = 5;
    private const int FewestBars = 4;
    private const int MostBars = 48;

    // The test is an approximation, so smaller p-values are not told apart.
    private const double SmallestPValue = 0.001;

    private static readonly string[] ProcessHeadings =
    [
        "Attack process",
        "Attacks a year",
        "Share that follow another",
        "An attack's effect lasts",
    ];

    /// <summary>Null when there is no log to check the model against.</summary>
    public static Section? Build(ReportData data)
    {
        var fit = data.Fit;
        if (fit is null)
        {
            return null;
        }

        return new Section(
            "fit",
            Title,
            Counts(fit),
            Waits(fit.Diagnostics),
            FreshFit(data.Model.Attacks, fit.Fresh)
        );
    }

    public static string CountAgainstModel(FitCheck fit) =>
        $"The log has {Figures.Count(fit.Fresh.History.Count, "attack")} "
        + $"where the model expects {Figures.Rounded(fit.Expected)}";

    private static Html Counts(FitCheck fit)
    {
        var history = fit.Fresh.History;
        var bars = Math.Clamp(history.Count / AttacksPerBar, FewestBars, MostBars);
        var periods = fit.Diagnostics.Counts(bars);
        var observed = periods.Select(period => new PlotPoint(Middle(period), period.Observed));
        var expected = periods.Select(period => new PlotPoint(Middle(period), period.Expected));
        var plot = new Plot(
            $"Attacks in each {ReportFormat.Duration(history.Length / periods.Count)}",
            XTitle: null,
            new Series("In the log", Tone.Light, observed, Stroke.Bars),
            new Series("Expected, knowing the attacks so far", Tone.Dark, expected)
        );

        var verdict = FitVerdicts.OnCounts(fit) switch
        {
            CountVerdict.RateOff => ": too far apart to be chance.",
            CountVerdict.RateChanged => ", but their rate seems to have changed.",
            _ => ", which is close enough.",
        };
        var takeaway = CountAgainstModel(fit) + verdict;
        return Figure("counts", "The number of attacks", takeaway, Plots(plot));
    }

    private static double Middle(PeriodCount period) =>
        Plot.OnDates(period.Start + ((period.End - period.Start) / 2));

    private static Html Waits(FitDiagnostics diagnostics)
    {
        var quantiles = diagnostics.Quantiles();
        var waits = quantiles.Select(wait => new PlotPoint(wait.Expected, wait.Observed));
        var longest = quantiles[^1].Expected;
        PlotPoint[] diagonal = [new(0, 0), new(longest, longest)];
        var plot = new Plot(
            "Wait in the log",
            "Wait that the model predicts",
            new Series("The log's waits, shortest first", Tone.Plan, waits, Stroke.Dots),
            new Series("A perfect fit", Tone.None, diagonal, Stroke.Dashed)
        );

        var distance = Figures.Percent(diagnostics.Distance);
        var verdict = FitVerdicts.OnWaits(diagnostics) switch
        {
            WaitVerdict.PoorFit => "more than chance allows",
            WaitVerdict.SmallMisfit => "too little to matter",
            _ => "which chance can explain",
        };
        return Figure(
            "waits",
            "The waits between attacks",
            $"They differ from the model's by up to {distance}, {verdict}.",
            Plots(plot),
            Note(
                "Each wait is measured in the attacks that the model expected during it. "
                    + $"The figure is the Kolmogorov-Smirnov distance ({PValue(diagnostics)})."
            )
        );
    }

    private static string PValue(FitDiagnostics diagnostics)
    {
        if (diagnostics.PValue < SmallestPValue)
        {
            return $"p < {SmallestPValue}";
        }

        return $"p = {Figures.Rounded(diagnostics.PValue, 2)}";
    }

    private static Html FreshFit(AttackProcess modelProcess, AttackFit fresh)
    {
        var takeaway =
            $"It finds {Figures.Rounded(fresh.Process.LongRunMean)} attacks a year "
            + $"in the long run, against the model's {Figures.Rounded(modelProcess.LongRunMean)}";
        if (fresh.Warnings.Count > 0)
        {
            takeaway += $", and comes with {Figures.Count(fresh.Warnings.Count, "warning")}";
        }

        Row[] rows =
        [
            ProcessRow("The policy's model", modelProcess),
            ProcessRow("Fitted to this log", fresh.Process),
        ];
        var notes = fresh.Warnings.Select(warning => Note(warning.Message));
        Html[] body = [Table(ProcessHeadings, rows), .. notes];
        return Figure("refit", "A fresh fit to this log", $"{takeaway}.", body);
    }

    private static Row ProcessRow(string name, AttackProcess process)
    {
        var effect = process.Jump > 0 ? ReportFormat.Duration(1 / process.Decay) : "no clusters";
        var rate = Figures.Rounded(process.LongRunMean);
        return new Row(name, rate, Figures.Percent(process.BranchingRatio), effect);
    }
}
