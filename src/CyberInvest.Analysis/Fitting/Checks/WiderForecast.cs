using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// A length of forecast at which a portfolio would clearly beat the paper's model.
/// </summary>
/// <param name="Ahead">That length.</param>
/// <param name="ErrorRatio">
/// The portfolio's mean error on the log, over the paper's model's.
/// </param>
internal sealed record WiderForecast(TimeSpan Ahead, double ErrorRatio)
{
    // Enough to find the slow scales and the rhythm, which are what forecasts turn on.
    private const int RoughRows = 4000;

    // A tenth less error, in a way that chance would give about once in a hundred logs.
    private const double ClearRatio = 0.9;
    private const double StandardErrors = 2.5;

    // A short forecast shows a rhythm, and a long one a level that moves.
    private static readonly int[] ForecastsInLog = [30, 300];

    /// <summary>
    /// A quick fit of the log as one threat; null if that is the paper's process again.
    /// </summary>
    public static HawkesProcess? RoughProcess(IReadOnlyList<LoggedAttack> attacks, string zone)
    {
        var history = new ThreatHistory(attacks, threats: 1);
        var fit = new PortfolioFit(history, [Threat.DefaultName], zone, RoughRows);
        return fit.Process.AsPaperProcess() is null ? fit.Process : null;
    }

    /// <summary>Null if the wider process is not clearly better.</summary>
    public static WiderForecast? Find(
        IReadOnlyList<LoggedAttack> attacks,
        AttackProcess paper,
        HawkesProcess wider
    )
    {
        var log = new ForecastLog(attacks, threats: 1);
        var plain = HawkesProcess.Of(paper);
        var plainTrack = new ExcitationTrack(plain, log);
        var widerTrack = new ExcitationTrack(wider, log);
        foreach (var forecasts in ForecastsInLog)
        {
            var ahead = RoundLength((log.End - log.Start) / forecasts, log.Step);
            var plainErrors = Errors(plain, plainTrack, log, ahead);
            var widerErrors = Errors(wider, widerTrack, log, ahead);
            var ratio = widerErrors.Sum() / plainErrors.Sum();
            var saving = HeldOutGain.Between(plainErrors, widerErrors);
            if (ratio < ClearRatio && saving.Exceeds(StandardErrors))
            {
                return new WiderForecast(new TimeSpan(ahead), ratio);
            }
        }

        return null;
    }

    private static long RoundLength(long ticks, long step)
    {
        long[] units = [TimeSpan.TicksPerDay, TimeSpan.TicksPerHour, TimeSpan.TicksPerSecond];
        var unit = Math.Max(step, units.FirstOrDefault(unit => unit <= ticks, units[^1]));
        return Math.Max(1, ticks / unit) * unit;
    }

    // These forecasts do not overlap, so their errors are nearly independent.
    private static double[] Errors(
        HawkesProcess process,
        ExcitationTrack track,
        ForecastLog log,
        long ahead
    )
    {
        var forecaster = new CalendarForecaster(process);
        List<double> errors = [];
        for (var origin = log.Start + ahead; origin + ahead <= log.End; origin += ahead)
        {
            var state = track.Before(origin);
            var expected = forecaster.Between(state.Excitation, origin, origin + ahead).Attacks.Sum;
            errors.Add(Math.Abs((state.Entities * expected) - log.Count(origin, origin + ahead)));
        }

        return [.. errors];
    }
}
