using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// Forecasts of one length from any excitation, with ranges from the model's own law. Where the
/// attacks so far are at hand, <see cref="LogForecaster"/> gives ranges that hold better.
/// </summary>
/// <remarks>It keeps its work for later forecasts, so it is for one thread.</remarks>
internal sealed class ModelForecaster
{
    // The variance is an integral over the forecast's length, taken at this many midpoints.
    private const int Midpoints = 16;

    private readonly CalendarForecaster _means;

    // For each source, what one of its attacks adds to the variance of each threat's count, and
    // then to that of the total.
    private readonly double[][] _variances;

    public ModelForecaster(HawkesProcess process, TimeSpan ahead)
    {
        Ahead = ahead;
        _means = new CalendarForecaster(process);
        var halfStep = process.Forecaster(Years.Of(ahead) / (2 * Midpoints));
        var sources = Enumerable.Range(0, process.Threats.Length);
        _variances = [.. sources.Select(source => Variances(process, halfStep, source))];
    }

    public TimeSpan Ahead { get; }

    /// <summary>For one entity, from its excitation at a time.</summary>
    public Forecast From(SmallVector excitation, DateTimeOffset time)
    {
        var laws = Laws(new KnownState(time.UtcTicks, excitation, Entities: 1), time.UtcTicks);
        var forecasts = Array.ConvertAll(laws, law => law.Forecast);
        return new Forecast(time, time + Ahead, forecasts[^1], forecasts[..^1]);
    }

    /// <summary>
    /// The law of each threat's count from an origin, and then of the total. The state may be older
    /// than the origin, with nothing known of the time between.
    /// </summary>
    public CountLaw[] Laws(KnownState state, long origin)
    {
        var excitation = _means.Between(state.Excitation, state.Time, origin).Excitation;
        var means = _means.Between(excitation, origin, origin + Ahead.Ticks).Attacks;
        var laws = new CountLaw[means.Count + 1];
        for (var i = 0; i < laws.Length; i++)
        {
            var variance = 0.0;
            for (var source = 0; source < means.Count; source++)
            {
                variance += means[source] * _variances[source][i];
            }

            var mean = i < means.Count ? means[i] : means.Sum;
            laws[i] = new CountLaw(state.Entities * mean, state.Entities * variance);
        }

        return laws;
    }

    // Every attack is a surprise, which adds itself and its followers by the end to a count. So it
    // adds the square of their number to the variance. Attacks are taken to be evenly spread.
    private static double[] Variances(HawkesProcess process, AttackForecaster halfStep, int source)
    {
        var threats = process.Threats.Length;
        var without = process.QuietExcitation;
        var with = process.Raised(without, source);
        var added = new double[threats + 1];
        added[source] = 1;
        added[threats] = 1;

        var variances = new double[threats + 1];
        for (var step = 1; step < 2 * Midpoints; step++)
        {
            var attacksWith = halfStep.ExpectedAttacks(with);
            var attacksWithout = halfStep.ExpectedAttacks(without);
            with = halfStep.ExpectedExcitation(with);
            without = halfStep.ExpectedExcitation(without);
            for (var threat = 0; threat < threats; threat++)
            {
                added[threat] += attacksWith[threat] - attacksWithout[threat];
            }

            added[threats] += attacksWith.Sum - attacksWithout.Sum;
            if (step % 2 == 0)
            {
                continue;
            }

            for (var i = 0; i <= threats; i++)
            {
                variances[i] += added[i] * added[i] / Midpoints;
            }
        }

        return variances;
    }
}
