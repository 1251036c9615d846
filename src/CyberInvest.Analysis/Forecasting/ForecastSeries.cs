using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Analysis;

/// <summary>
/// Forecasts for each of a log's last periods and for the one after it, to draw beside what came.
/// </summary>
internal sealed class ForecastSeries
{
    // With fewer periods no range could be checked, and more are too thin to draw on a phone.
    private const int FewestPeriods = 16;
    private const int MostPeriods = 52;

    private static readonly TimeSpan[] Lengths =
    [
        TimeSpan.FromDays(30),
        TimeSpan.FromDays(7),
        TimeSpan.FromDays(1),
        TimeSpan.FromHours(6),
        TimeSpan.FromHours(1),
    ];

    private ForecastSeries(Portfolio portfolio, ForecastLog log, TimeSpan length)
    {
        var forecaster = new LogForecaster(portfolio.Attacks, log, length);

        // The first period is left out, since nothing is known before it.
        var periods = (int)Math.Min(((log.End - log.Start) / length.Ticks) - 1, MostPeriods);
        var origins = Enumerable
            .Range(0, periods)
            .Select(period => Utc.Time(log.End - ((periods - period) * length.Ticks)));
        Log = log;
        Past = [.. origins.Select(forecaster.At)];
        Next = forecaster.AtEnd();

        var fittedUntil = portfolio.Threats.Max(threat =>
            threat.Attacks?.ForecastSettings.FittedUntil
        );
        Record = forecaster.Record(fittedUntil);
        Warnings = ForecastWarnings.For(log, Next, Record, fitted: null);
    }

    public ForecastLog Log { get; }

    /// <summary>Oldest first. Each knew only the attacks before it.</summary>
    public IReadOnlyList<Forecast> Past { get; }

    /// <summary>From the end of the log.</summary>
    public Forecast Next { get; }

    public TrackRecord? Record { get; }

    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>
    /// With the longest periods that the log has enough of; null if it is too short.
    /// </summary>
    /// <param name="portfolio">The model.</param>
    /// <param name="attacks">At least one.</param>
    public static ForecastSeries? Of(Portfolio portfolio, IReadOnlyList<LoggedAttack> attacks)
    {
        var log = new ForecastLog(attacks, portfolio.Threats.Length);
        foreach (var length in Lengths)
        {
            // A log of dates can only be cut into whole dates.
            var ticks = length.Ticks;
            if (log.Step > 0)
            {
                ticks = Math.Max(1, ticks / log.Step) * log.Step;
            }

            if (log.End - log.Start >= FewestPeriods * ticks)
            {
                return new ForecastSeries(portfolio, log, new TimeSpan(ticks));
            }
        }

        return null;
    }

    /// <summary>The attacks by a threat that came in the period of a past forecast.</summary>
    public int Came(Forecast forecast, int threat) =>
        Log.Count(threat, forecast.Time.UtcTicks, forecast.Until.UtcTicks);
}
