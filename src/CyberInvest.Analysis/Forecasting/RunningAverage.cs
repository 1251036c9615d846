namespace CyberInvest.Analysis;

/// <summary>
/// The forecast that anyone could make: an exponentially weighted average of past attacks.
/// </summary>
/// <param name="Memory">How long an attack takes to lose all but 1/e of its weight.</param>
/// <param name="MeanError">How many attacks it was out by, on average.</param>
internal sealed record RunningAverage(TimeSpan Memory, double MeanError)
{
    // In lengths of a forecast.
    private static readonly double[] Memories = [0.25, 0.5, 1, 2, 4, 8, 16, 32, 64];

    /// <summary>With the memory that did best in hindsight, which favours it.</summary>
    public static RunningAverage Best(ForecastLog log, List<PastForecast> past, TimeSpan ahead)
    {
        var rivals = Memories.Select(lengths => Score(log, past, ahead, ahead * lengths));
        return rivals.OrderBy(rival => rival.MeanError).First();
    }

    private static RunningAverage Score(
        ForecastLog log,
        List<PastForecast> past,
        TimeSpan ahead,
        TimeSpan memory
    )
    {
        var errors = 0.0;
        var weights = 0.0;
        var time = log.Start;
        var next = 0;
        foreach (var forecast in past)
        {
            weights *= Fade(forecast.Origin - time);
            time = forecast.Origin;
            var known = log.KnownAt(time);
            while (next < known)
            {
                weights += Fade(time - log.Times[next]);
                next++;
            }

            var watched = memory.Ticks * (1 - Fade(time - log.Start));
            errors += Math.Abs((weights / watched * ahead.Ticks) - forecast.Counts[^1]);
        }

        return new RunningAverage(memory, errors / past.Count);

        double Fade(long ticks) => Math.Exp(-(double)ticks / memory.Ticks);
    }
}
