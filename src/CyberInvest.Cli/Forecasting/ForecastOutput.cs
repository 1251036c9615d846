using System.Text.Json;
using CyberInvest.Analysis;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Cli.Forecasting;

/// <summary>Forecasts and their past record, for people and for scripts.</summary>
internal sealed class ForecastOutput(
    ForecastModel model,
    ForecastLog log,
    IReadOnlyList<Forecast> forecasts,
    TrackRecord? record,
    IReadOnlyList<Warning> warnings
)
{
    private IEnumerable<int> FedThreats =>
        Enumerable.Range(0, model.Attacks.Threats.Length).Where(model.HasFeed);

    private int Guesses => model.Portfolio?.Guesses.Length ?? 0;

    /// <summary>
    /// The record and the warnings go on the last line, as they draw on the whole log.
    /// </summary>
    public void WriteJson(Stream output)
    {
        using var lines = new JsonLines(output);
        foreach (var (index, forecast) in forecasts.Index())
        {
            lines.Write("forecast", json =>
            {
                WriteForecast(json, forecast);
                if (index == forecasts.Count - 1)
                {
                    WriteVerdict(json);
                }
            });
        }
    }

    public void WriteText(Terminal terminal)
    {
        var first = forecasts[0];
        var ahead = Durations.Describe(first.Until - first.Time);
        var entities = forecasts[^1].Entities;
        var whose =
            entities > 1 ? $", on {Figures.Count(entities, "entity", "entities")} together" : "";
        var from = forecasts.Count == 1 ? Figures.Time(first.Time) : "each time";
        terminal.Out.WriteLine($"Attacks to expect in the {ahead} from {from}{whose}:\n");

        var table = forecasts.Count == 1 ? ByThreat(first) : ByOrigin();
        table.Write(terminal);
        terminal.Out.WriteLine();

        var unfed = model.Attacks.Threats.Where((_, i) => !model.HasFeed(i)).ToList();
        if (unfed.Count > 0)
        {
            var names = SafeText.Line(string.Join(", ", unfed.Select(threat => threat.Name)));
            terminal.Out.WriteLine($"The model has no attacks to forecast for: {names}.");
        }

        terminal.Out.WriteLine(RecordText());
        if (Guesses > 0)
        {
            terminal.Out.WriteLine(
                $"The model has {Figures.Count(Guesses, "guess", "guesses")} left, "
                    + "which forecasts do not use."
            );
        }
    }

    private static void WriteCounts(Utf8JsonWriter json, CountForecast counts)
    {
        json.WriteNumber("expected", counts.Expected);
        json.WriteNumber("low", counts.Low);
        json.WriteNumber("high", counts.High);
    }

    private static string Whole(double count) => Figures.Rounded(count, digits: 1);

    private static string Range(CountForecast counts) =>
        $"{Whole(counts.Low)} to {Whole(counts.High)}";

    private void WriteForecast(Utf8JsonWriter json, Forecast forecast)
    {
        json.WriteString("time", forecast.Time.UtcDateTime);
        json.WriteString("until", forecast.Until.UtcDateTime);
        WriteCounts(json, forecast.Total);
        json.WriteStartObject("threats");
        foreach (var threat in FedThreats)
        {
            json.WriteObject(NameOf(threat), () => WriteCounts(json, forecast.Threats[threat]));
        }

        json.WriteEndObject();
        json.WriteNumber("entities", forecast.Entities);
        json.WriteBoolean("calibrated", forecast.IsCalibrated);
    }

    private void WriteVerdict(Utf8JsonWriter json)
    {
        if (record is null)
        {
            json.WriteNull("record");
        }
        else
        {
            json.WriteStartObject("record");
            json.WriteNumber("forecasts", record.Forecasts);
            json.WriteString("since", record.Since.UtcDateTime);
            json.WriteNumber("mean_error", record.MeanError);
            json.WriteNumber("running_average_error", record.RunningAverage.MeanError);
            json.WriteNumber("share_inside", record.ShareInside);
            json.WriteBoolean("unseen", record.IsUnseen);
            json.WriteEndObject();
        }

        json.WriteNumber("guesses", Guesses);
        json.WriteWarnings(warnings);
    }

    private string NameOf(int threat) => model.Attacks.Threats[threat].Name;

    private TextTable ByThreat(Forecast forecast)
    {
        var table = new TextTable("threat", "expected", "80% interval");
        if (model.Attacks.Threats.Length > 1)
        {
            foreach (var threat in FedThreats)
            {
                var counts = forecast.Threats[threat];
                table.Add(NameOf(threat), Figures.Rounded(counts.Expected), Range(counts));
            }
        }

        return table.Add(
            "all attacks",
            Figures.Rounded(forecast.Total.Expected),
            Range(forecast.Total)
        );
    }

    private TextTable ByOrigin()
    {
        var threats = model.Attacks.Threats.Length > 1 ? FedThreats.ToList() : [];
        var names = threats.Select(threat => SafeText.Line(NameOf(threat)));
        var table = new TextTable(["from", "expected", "80% interval", "came", .. names]);
        foreach (var forecast in forecasts)
        {
            var until = forecast.Until.UtcTicks;
            var came = until <= log.End ? Whole(log.Count(forecast.Time.UtcTicks, until)) : "";
            table.Add([
                Figures.Time(forecast.Time),
                Figures.Rounded(forecast.Total.Expected),
                Range(forecast.Total),
                came,
                .. threats.Select(threat => Figures.Rounded(forecast.Threats[threat].Expected)),
            ]);
        }

        return table;
    }

    private string RecordText()
    {
        if (record is null)
        {
            return "The log is too short to show how such forecasts did in the past.";
        }

        var caveat = record.IsUnseen
            ? "They all come after the attacks that the model was fitted to."
            : "If the model was fitted to those same attacks, this flatters it a little.";
        return $"On this log's past, {Figures.Count(record.Forecasts, "such forecast")} "
            + "were out by "
            + $"{Figures.Rounded(record.MeanError)} attacks on average, and "
            + $"{Figures.Percent(record.ShareInside)} of the counts fell inside the interval. "
            + $"The best running average, over {Durations.Describe(record.RunningAverage.Memory)}, "
            + $"was out by {Figures.Rounded(record.RunningAverage.MeanError)}.\n{caveat}";
    }
}
