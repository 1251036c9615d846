using System.Text.Json;
using CyberInvest.Agent;
using CyberInvest.Model;
using CyberInvest.Reporting;
using CyberInvest.Text;

namespace CyberInvest.Hosting;

/// <summary>
/// The <c>portfolio</c> field of /api/state: the selected entity by control and by threat. Names
/// are users' text, so they are values in lists and never keys.
/// </summary>
internal static class PortfolioJson
{
    // Each point has a figure for every control and threat, and the page asks every few seconds.
    private const int MaxPoints = 250;

    /// <param name="json">The answer so far.</param>
    /// <param name="portfolio">The portfolio in force.</param>
    /// <param name="history">
    /// The entity's positions up to its latest. Empty if none is selected.
    /// </param>
    public static void Write(Utf8JsonWriter json, Portfolio portfolio, List<Position> history)
    {
        json.WriteStartObject("portfolio");
        json.WriteNumber("guesses", portfolio.Guesses.Length);
        json.WriteString("guesses_text", GuessWording.Count(portfolio));
        json.WriteNumberOrNull("budget", portfolio.Economics.Budget);
        if (history.Count > 0)
        {
            var points = Thinned(history);
            WriteTimes(json, points);
            WriteControls(json, portfolio, points);
            WriteThreats(json, portfolio, points);
        }

        json.WriteEndObject();
    }

    private static List<Position> Thinned(List<Position> history)
    {
        var pointsPerStep = (history.Count + MaxPoints - 1) / MaxPoints;
        return [.. history.Chunk(pointsPerStep).Select(step => step[^1])];
    }

    private static void WriteTimes(Utf8JsonWriter json, List<Position> points)
    {
        json.WriteStartArray("times");
        foreach (var point in points)
        {
            json.WriteStringValue(Utc.Time(point.Time).UtcDateTime);
        }

        json.WriteEndArray();
    }

    private static void WriteControls(
        Utf8JsonWriter json,
        Portfolio portfolio,
        List<Position> points
    ) => json.WriteList("controls", portfolio.ControlsAt(points[^1]).Index(), pair =>
        {
            var (index, advice) = pair;
            var control = portfolio.Controls[index];
            json.WriteString("name", advice.Name);
            json.WriteNumber("rate", advice.Rate);
            json.WriteNumber("cost_rate", advice.CostRate);
            json.WriteNumber("level", advice.Level);
            json.WriteNumber("spend", advice.Spend);
            WriteNumbers(
                json,
                "cost_rates",
                points.Select(point => control.Cost(point.Rates[index]))
            );
        });

    private static void WriteThreats(
        Utf8JsonWriter json,
        Portfolio portfolio,
        List<Position> points
    )
    {
        var week = ComingWeek.Of(portfolio);
        var timesUsual = points.ConvertAll(point => week.TimesUsual(point.Excitation));
        var forecasts = LiveForecast.Of(portfolio).From(points[^1]);
        var withFeeds = portfolio.Threats.Index().Where(pair => pair.Item.HasFeed);
        json.WriteList("threats", withFeeds, pair =>
        {
            var (index, threat) = pair;
            json.WriteString("name", threat.Name);
            json.WriteNumber("usual", portfolio.UsualRates[index]);
            WriteNumbers(json, "times_usual", timesUsual.Select(multiples => multiples[index]));
            json.WriteList("forecasts", forecasts[index], forecast =>
                WriteForecast(json, forecast)
            );
        });
    }

    private static void WriteForecast(Utf8JsonWriter json, ThreatForecast forecast)
    {
        json.WriteString("until", forecast.Until.UtcDateTime);
        json.WriteNumber("usual", forecast.Usual);
        json.WriteNumber("expected", forecast.Expected);
        json.WriteNumber("low", forecast.Low);
        json.WriteNumber("high", forecast.High);
    }

    private static void WriteNumbers(Utf8JsonWriter json, string name, IEnumerable<double> numbers)
    {
        json.WriteStartArray(name);
        foreach (var number in numbers)
        {
            json.WriteNumberValue(number);
        }

        json.WriteEndArray();
    }
}
