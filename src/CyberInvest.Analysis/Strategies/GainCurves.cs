using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>The comparison repeated as one part of the starting state varies.</summary>
internal static class GainCurves
{
    private const int IntensitySteps = 6;
    private const int TimeSteps = 10;

    // A severe cluster is this many standard deviations above an ordinary intensity.
    private const double SevereDeviations = 4;

    // The curve stops just short of the edge of the policy's range.
    private const double ShareOfRangeUsed = 0.99;

    public static IReadOnlyList<Comparison> ByLevel(Policy policy, Position start)
    {
        var levels = RoundLevels(policy, 0, 0.05, 0.1, 0.2, 0.5, 1, 2, 3, 5);
        return
        [
            .. levels.Select(level => new Comparison(policy, new Position(start.Intensity, level))),
        ];
    }

    /// <summary>From the lowest intensity to that of a severe cluster.</summary>
    public static IReadOnlyList<Comparison> ByIntensity(Policy policy, Position start)
    {
        var ordinary = policy.Model.OrdinaryIntensity;
        var severe = Math.Max(
            2 * ordinary,
            ordinary + (SevereDeviations * policy.Model.IntensityDeviation)
        );
        var low = policy.Range.MinIntensity;
        var high = Math.Min(severe, ShareOfRangeUsed * policy.Range.MaxIntensity);

        List<Comparison> comparisons = [];
        for (var step = 0; step <= IntensitySteps; step++)
        {
            var intensity = low + ((high - low) * step / IntensitySteps);
            comparisons.Add(new Comparison(policy, new Position(intensity, start.Level)));
        }

        return comparisons;
    }

    /// <summary>Starting ever later in the horizon.</summary>
    public static IReadOnlyList<Comparison> ByTime(Policy policy, Position start)
    {
        var horizon = policy.Model.Economics.HorizonYears;
        var times = Enumerable.Range(0, TimeSteps).Select(step => horizon * step / TimeSteps);
        return [.. times.Select(time => new Comparison(policy, start, time))];
    }

    /// <summary>
    /// Multiples of a round level, about half of what is worth building from nothing, as far as the
    /// policy covers them.
    /// </summary>
    public static IEnumerable<double> RoundLevels(Policy policy, params double[] multiples)
    {
        var model = policy.Model;
        var fromNothing = BestSchedule.Varying(new Outlook(model, model.Attacks.Initial), level: 0);

        // Where little or nothing is worth building, the breach function gives the scale.
        var leastScale = Math.Min(1 / model.Breach.A, policy.Range.MaxLevel / 10);
        var scale = Math.Max(fromNothing.Levels.Max(), leastScale);
        var unit = RoundUp(scale / 3);
        return multiples
            .Select(multiple => Significant.Round(multiple * unit, digits: 3))
            .Where(level => level <= policy.Range.MaxLevel);
    }

    /// <summary>The next number that is 2, 5 or 10 times a power of ten.</summary>
    private static double RoundUp(double value)
    {
        var decade = Math.Pow(10, Math.Floor(Math.Log10(value)));
        var multiple = (value / decade) switch
        {
            <= 2 => 2,
            <= 5 => 5,
            _ => 10,
        };
        return decade * multiple;
    }
}
