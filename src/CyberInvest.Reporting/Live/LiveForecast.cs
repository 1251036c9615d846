using System.Runtime.CompilerServices;
using CyberInvest.Analysis;
using CyberInvest.Model;

namespace CyberInvest.Reporting;

/// <summary>One threat's attacks from now to a later time, with the model's 80% interval.</summary>
/// <param name="Until">That time.</param>
/// <param name="Usual">The attacks in so long a time when the threat is at its usual rate.</param>
/// <param name="Expected">The mean.</param>
/// <param name="Low">The least count in the interval.</param>
/// <param name="High">The greatest count in the interval.</param>
internal sealed record ThreatForecast(
    DateTimeOffset Until,
    double Usual,
    double Expected,
    double Low,
    double High
);

/// <summary>The forecasts of the live page, for the coming weeks. Safe across threads.</summary>
internal sealed class LiveForecast
{
    private static readonly int[] WeeksAhead = [1, 2, 4, 8];

    // Making one takes time cubic in the number of terms.
    private static readonly ConditionalWeakTable<Portfolio, LiveForecast> Made = [];

    private readonly SmallVector _usualRates;

    // Guards the forecasters, which keep their work.
    private readonly Lock _lock = new();
    private readonly ModelForecaster[] _forecasters;

    private LiveForecast(Portfolio portfolio)
    {
        // Over whole weeks a rhythm averages out, and following it takes a step for every hour.
        var threats = portfolio.Attacks.Threats.Select(threat => threat with { Rhythm = null });
        var process = new HawkesProcess(threats, portfolio.Attacks.Terms);
        _usualRates = portfolio.UsualRates;
        _forecasters = Array.ConvertAll(WeeksAhead, weeks => new ModelForecaster(
            process,
            TimeSpan.FromHours(weeks * WeeklyRhythm.HoursInWeek)
        ));
    }

    public static LiveForecast Of(Portfolio portfolio) =>
        Made.GetValue(portfolio, key => new LiveForecast(key));

    /// <summary>For each threat, its forecasts from the shortest to the longest.</summary>
    public ThreatForecast[][] From(Position position)
    {
        Forecast[] forecasts;
        lock (_lock)
        {
            forecasts = Array.ConvertAll(_forecasters, forecaster =>
                forecaster.From(position.Excitation, Utc.Time(position.Time))
            );
        }

        return
        [
            .. Enumerable
                .Range(0, _usualRates.Count)
                .Select(threat =>
                    Array.ConvertAll(forecasts, forecast => PartOf(forecast, threat))
                ),
        ];
    }

    private ThreatForecast PartOf(Forecast forecast, int threat)
    {
        var count = forecast.Threats[threat];
        var usual = _usualRates[threat] * Years.Of(forecast.Until - forecast.Time);
        return new ThreatForecast(forecast.Until, usual, count.Expected, count.Low, count.High);
    }
}
