using System.Text.Json;
using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Cli.Fitting;

/// <summary>A fit as people and scripts read it.</summary>
internal static class FitOutput
{
    public static string Text(FittedModel fitted, string path, bool withEstimates)
    {
        string[] lines =
        [
            .. withEstimates ? Estimates(fitted.Fit) : [],
            .. fitted.MoneyNotes(),
            $"Wrote {path}. Next: cyberinvest solve {path} -o {Path.ChangeExtension(path, "policy")}",
        ];
        return string.Concat(lines.Select(line => SafeText.Line(line, 2000) + "\n"));
    }

    public static string Scope(AttackHistory history) =>
        Figures.Count(history.Count, "attack")
        + (
            history.Streams.Count > 1
                ? $" on {Figures.Count(history.Streams.Count, "entity", "entities")}"
                : ""
        )
        + $" over {Durations.Describe(history.Last - history.First)} ({Figures.Time(history.First)} to {Figures.Time(history.Last)})";

    public static string Range(Interval interval) =>
        $"{Short(interval.Low)} to {Short(interval.High)}";

    public static void WriteJson(Utf8JsonWriter json, FittedModel fitted)
    {
        var fit = fitted.Fit;
        var process = fitted.Fit.Process;
        var history = fitted.Fit.History;
        json.WriteNumber("attacks", history.Count);
        json.WriteNumber("entities", history.Streams.Count);
        json.WriteString("first", history.First.UtcDateTime);
        json.WriteString("last", history.Last.UtcDateTime);
        json.WriteNumber("ties", history.Ties);
        json.WriteNumber("time_step_seconds", history.Step.TotalSeconds);
        WriteEstimate(json, "baseline", process.Baseline, fit.Intervals.Baseline);
        WriteEstimate(json, "decay", process.Decay, fit.Intervals.Decay);
        WriteEstimate(json, "jump", process.Jump, fit.Intervals.Jump);
        WriteEstimate(
            json,
            "branching_ratio",
            process.BranchingRatio,
            fit.Intervals.BranchingRatio
        );
        json.WriteNumber("initial", process.Initial);
        json.WriteNumber("long_run_rate", process.LongRunMean);
        json.WriteBoolean("clustered", fit.IsClustered);
        json.WriteNumber("log_likelihood", fit.Diagnostics.LogLikelihood);
        json.WriteNumber("poisson_gain", fit.Best.Gain);
        json.WriteNumber("poisson_p_value", fit.Best.PoissonPValue);
        json.WriteNumber("ks_distance", fit.Diagnostics.Distance);
        json.WriteNumber("ks_p_value", fit.Diagnostics.PValue);
        json.WriteNumber("held_out_attacks", fit.HeldOut?.Attacks ?? 0);
        json.WriteNumber("held_out_gain", fit.HeldOut?.Gain ?? 0);
        json.WriteNumber("annual_loss", fitted.Money.AnnualLoss ?? fitted.Model.AnnualLoss);
        json.WriteNumber("mean_loss", fitted.Model.Economics.MeanLoss);
        json.WriteString("unit", fitted.Model.Economics.Unit);
        WriteArray(json, "placeholders", fitted.Money.Placeholders, json.WriteStringValue);
        WriteArray(json, "warnings", fitted.Warnings, warning =>
        {
            json.WriteStartObject();
            json.WriteString("code", warning.Code);
            json.WriteString("message", warning.Message);
            json.WriteEndObject();
        });
    }

    private static IEnumerable<string> Estimates(AttackFit fit)
    {
        var process = fit.Process;
        var intervals = fit.Intervals;
        var history = fit.History;
        yield return $"Fitted {Scope(history)}: {Short(history.Rate)} a year{(history.Streams.Count > 1 ? " each" : "")}.";
        if (history.Ties > 0)
        {
            yield return $"Tied with the attack before: {Figures.Count(history.Ties, "attack")}. Each counts"
                + (
                    history.Step > TimeSpan.Zero
                        ? $", spread over the log's time step of {Durations.Describe(history.Step)}."
                        : "."
                );
        }

        yield return "";
        yield return Row("", "estimate", "95% interval", "");
        yield return Row(
            "baseline",
            Short(process.Baseline),
            Range(intervals.Baseline),
            "attacks a year when all is quiet"
        );
        yield return fit.IsClustered
            ? Row(
                "decay",
                Short(process.Decay),
                Range(intervals.Decay),
                $"an attack's effect lasts about {Durations.Describe(Years.ToSpan(1 / process.Decay))}"
            )
            : Row("decay", "-", "", "has no effect without clusters");
        yield return Row(
            "jump",
            Short(process.Jump),
            fit.IsClustered ? Range(intervals.Jump) : "",
            "what each attack adds to the yearly rate"
        );
        yield return Row(
            "branching ratio",
            Short(process.BranchingRatio),
            Range(intervals.BranchingRatio),
            "the share of attacks that follow from another"
        );
        yield return Row(
            "long-run rate",
            Short(process.LongRunMean),
            "",
            "attacks a year that these figures lead to"
        );
        yield return "";
        yield return fit.IsClustered
            ? $"Against Poisson: attacks cluster more than chance allows ({Chance(fit.Best.PoissonPValue)})."
            : $"Against Poisson: no clear clustering ({Chance(fit.Best.PoissonPValue)}), so the model is a steady rate and raises no "
                + "cluster alerts.";
        yield return $"Waits between attacks: within {Figures.Percent(fit.Diagnostics.Distance)} of the model's "
            + $"({Chance(fit.Diagnostics.PValue)}).";
        yield return fit.HeldOut is { } score
            ? $"Last {Figures.Count(score.Attacks, "attack")}, held out: clustering predicts them "
                + $"{(score.Gain > 1 ? "better" : score.Gain < -1 ? "worse" : "no better")} than a steady rate (log-likelihood "
                + $"{score.Gain:+0.0;-0.0})."
            : "Too few attacks to hold any out.";
        yield return "";
    }

    private static string Row(string name, string estimate, string interval, string meaning) =>
        $"  {name, -16}{estimate, 11}  {interval, -24}  {meaning}".TrimEnd();

    private static string Short(double value) => Figures.Rounded(Significant.Round(value, 3));

    private static string Chance(double p) =>
        p < 0.001 ? "p < 0.001" : $"p = {Figures.Rounded(p, 2)}";

    private static void WriteEstimate(
        Utf8JsonWriter json,
        string name,
        double value,
        Interval interval
    )
    {
        json.WriteNumber(name, value);
        WriteArray(json, $"{name}_interval", [interval.Low, interval.High], (double end) =>
            json.WriteNumberValue(end)
        );
    }

    private static void WriteArray<T>(
        Utf8JsonWriter json,
        string name,
        IEnumerable<T> items,
        Action<T> write
    )
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }
}
