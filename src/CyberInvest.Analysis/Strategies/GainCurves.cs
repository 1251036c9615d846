using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>The comparison repeated as one part of the starting state varies.</summary>
internal static class GainCurves
{
    public static IReadOnlyList<Comparison> ByLevel(Policy policy, StartingState start) =>
        [
            .. RoundLevels(policy, 0, 0.05, 0.1, 0.2, 0.5, 1, 2, 3, 5)
                .Select(level => new Comparison(policy, start with { Level = level })),
        ];

    /// <summary>From the lowest intensity to that of a severe cluster.</summary>
    public static IReadOnlyList<Comparison> ByIntensity(Policy policy, StartingState start)
    {
        var attacks = policy.Model.Attacks;
        var horizon = policy.Model.Economics.HorizonYears;
        var mean = attacks.ExpectedIntensity(attacks.Initial, horizon);
        var severe = Math.Max(
            2 * mean,
            mean + (4 * Math.Sqrt(attacks.IntensityVariance(attacks.Initial, horizon)))
        );
        var low = policy.Range.MinIntensity;
        var high = Math.Min(severe, 0.99 * policy.Range.MaxIntensity);
        return
        [
            .. Enumerable
                .Range(0, 7)
                .Select(i => new Comparison(
                    policy,
                    start with
                    {
                        Intensity = low + ((high - low) * i / 6),
                    }
                )),
        ];
    }

    /// <summary>Starting ever later in the horizon.</summary>
    public static IReadOnlyList<(double Time, Comparison Comparison)> ByTime(
        Policy policy,
        StartingState start
    ) =>
        [
            .. Enumerable
                .Range(0, 10)
                .Select(i => policy.Model.Economics.HorizonYears * i / 10)
                .Select(time => (time, new Comparison(policy, start, time))),
        ];

    /// <summary>
    /// Multiples of a round level, about half of what is worth building from nothing, as far as the
    /// policy covers them.
    /// </summary>
    public static IEnumerable<double> RoundLevels(Policy policy, params double[] multiples)
    {
        var built = BestSchedule
            .Varying(new(policy.Model, policy.Model.Attacks.Initial), 0)
            .Levels.Max();
        var third =
            Math.Max(built, Math.Min(1 / policy.Model.Breach.A, policy.Range.MaxLevel / 10)) / 3;
        var decade = Math.Pow(10, Math.Floor(Math.Log10(third)));
        var step =
            decade
            * (third / decade) switch
            {
                <= 2 => 2,
                <= 5 => 5,
                _ => 10,
            };
        return multiples
            .Select(multiple => Significant.Round(multiple * step, 3))
            .Where(level => level <= policy.Range.MaxLevel);
    }
}
