using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Text;
using static CyberInvest.Reporting.Blocks;

namespace CyberInvest.Reporting;

/// <summary>
/// The attacks to expect, by threat. With a log, past forecasts stand beside what came. Without
/// one, the count is drawn as it adds up through the year.
/// </summary>
/// <param name="data">The report's results.</param>
/// <param name="now">When a forecast begins if there is no log.</param>
internal sealed class ForecastSection(PortfolioReportData data, DateTimeOffset now)
{
    private const string RangeName = "Likely range";

    // The table has every threat, and only those with the largest losses get a chart.
    private const int MostCharts = 6;

    // Enough for a count that adds up to look smooth.
    private const int StepsInYear = 6;

    private static readonly string[] Headings = ["Threat", "Expected", RangeName, "Against usual"];

    private readonly Portfolio _portfolio = data.Portfolio;

    // The threats that have a feed, the costliest first.
    private readonly int[] _threats =
    [
        .. Enumerable
            .Range(0, data.Portfolio.Threats.Length)
            .Where(threat => data.Portfolio.Threats[threat].HasFeed)
            .OrderByDescending(threat => data.Plan.FirstYear.ExpectedLosses[threat]),
    ];

    /// <summary>Null when no threat has attacks to forecast.</summary>
    public Section? Build()
    {
        if (_threats.Length == 0)
        {
            return null;
        }

        var body = data.Forecasts is null ? FromModel() : FromLog(data.Forecasts);
        return new Section("forecasts", "What attacks should we expect?", body);
    }

    private Html[] FromLog(ForecastSeries series)
    {
        var plots = _threats.Take(MostCharts).Select(threat => PastPlot(series, threat));
        var past = Figure(
            "forecast-charts",
            "Forecasts beside what came",
            RecordTakeaway(series.Record),
            Plots(plots),
            Note(
                "Each forecast used only the attacks before it. "
                    + $"The last, shaded period is still to come.{Uncharted()}"
            )
        );
        return [Coming(series.Next), past];
    }

    private Html[] FromModel()
    {
        var start = data.LogState is null ? now : Utc.Time(data.LogState.Time);
        var forecasts = new Forecast[StepsInYear];
        for (var step = 0; step < StepsInYear; step++)
        {
            var ahead = Years.ToSpan(data.Plan.FirstYear.Years * (step + 1) / StepsInYear);
            var forecaster = new ModelForecaster(_portfolio.Attacks, ahead);
            forecasts[step] = forecaster.From(data.Plan.Start.Excitation, start);
        }

        var plots = _threats.Take(MostCharts).Select(threat => RunningPlot(forecasts, threat));
        var total = forecasts[^1].Total;
        var running = Figure(
            "forecast-charts",
            "How they add up",
            $"In all, {Range(total)} attacks are likely {data.Wording.Period}.",
            Plots(plots),
            Note($"These ranges are the model's own. Real attacks usually vary more.{Uncharted()}")
        );
        return [Coming(forecasts[^1]), running];
    }

    private Html Coming(Forecast forecast)
    {
        var years = _portfolio.Attacks.ClockYears(forecast.Time.UtcTicks, forecast.Until.UtcTicks);
        var rows = _threats.Select(threat => new Row(
            _portfolio.Threats[threat].Name,
            Figures.Rounded(forecast.Threats[threat].Expected, digits: 2),
            Range(forecast.Threats[threat]),
            Multiple(threat)
        ));
        var busiest = _threats.MaxBy(TimesUsual);
        return Figure(
            "forecast-table",
            $"Attacks in the next {Length(forecast)}",
            $"Against its usual rate, the busiest threat is {_portfolio.Threats[busiest].Name}, "
                + $"at {Multiple(busiest)}.",
            Table(Headings, rows),
            Note(
                "An attack is an attempt that the logs record, and few become incidents. "
                    + "The count falls in the likely range four times in five."
            )
        );

        double TimesUsual(int threat) =>
            forecast.Threats[threat].Expected / (_portfolio.UsualRates[threat] * years[threat]);

        string Multiple(int threat) => $"{Figures.Rounded(TimesUsual(threat), digits: 2)}×";
    }

    private static string RecordTakeaway(TrackRecord? record)
    {
        if (record is null)
        {
            return "The log is too short to say how often such forecasts hold.";
        }

        var caveat = record.IsUnseen
            ? ""
            : " A model that was fitted to this log is flattered here.";
        return $"The total fell in its likely range {Figures.Percent(record.ShareInside)} of the "
            + $"time, where 80% is the aim.{caveat}";
    }

    private Plot PastPlot(ForecastSeries series, int threat)
    {
        List<PlotPoint> range = [];
        List<PlotPoint> expected = [];
        foreach (var forecast in series.Past.Append(series.Next))
        {
            var counts = forecast.Threats[threat];
            range.Add(new PlotPoint(Plot.OnDates(forecast.Time), counts.Low, counts.High));
            range.Add(new PlotPoint(Plot.OnDates(forecast.Until), counts.Low, counts.High));
            expected.Add(new PlotPoint(Middle(forecast), counts.Expected));
        }

        var came = series.Past.Select(past => new PlotPoint(
            Middle(past),
            series.Came(past, threat)
        ));
        var end = Plot.OnDates(series.Next.Until);
        return new Plot(
            $"{_portfolio.Threats[threat].Name}: attacks in each {Length(series.Next)}",
            XTitle: null,
            new Series(RangeName, Tone.Light, range, Stroke.Range),
            new Series("Forecast", Tone.Plan, expected),
            new Series("Seen", Tone.Attack, came, Stroke.Dots)
        )
        {
            XRange = new AxisRange(range[0].X, end),
            Bands = [new AxisRange(Plot.OnDates(series.Next.Time), end)],
        };
    }

    private Plot RunningPlot(Forecast[] forecasts, int threat)
    {
        var axis = new TimeAxis(data.Plan.FirstYear.Years);
        List<PlotPoint> range = [new PlotPoint(0, 0, High: 0)];
        List<PlotPoint> expected = [new PlotPoint(0, 0)];
        foreach (var forecast in forecasts)
        {
            var x = axis.FromYears(Years.Of(forecast.Until - forecast.Time));
            var counts = forecast.Threats[threat];
            range.Add(new PlotPoint(x, counts.Low, counts.High));
            expected.Add(new PlotPoint(x, counts.Expected));
        }

        return axis.PlotOf(
            $"{_portfolio.Threats[threat].Name}: attacks so far",
            new Series(RangeName, Tone.Light, range, Stroke.Range),
            new Series("Forecast", Tone.Plan, expected)
        );
    }

    private string Uncharted() =>
        _threats.Length > MostCharts
            ? $" Only the {MostCharts} threats with the largest expected losses have a chart."
            : "";

    private static string Length(Forecast forecast) =>
        Durations.Describe(forecast.Until - forecast.Time);

    private static string Range(CountForecast counts) => $"{counts.Low:N0} to {counts.High:N0}";

    private static double Middle(Forecast forecast) =>
        Plot.OnDates(forecast.Time + ((forecast.Until - forecast.Time) / 2));
}
