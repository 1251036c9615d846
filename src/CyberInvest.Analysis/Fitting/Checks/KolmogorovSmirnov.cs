namespace CyberInvest.Analysis;

/// <summary>Tests whether a sample is exponential with mean 1.</summary>
internal static class KolmogorovSmirnov
{
    // Below this the p-value is 1 to twelve places, and above it the series needs no more terms.
    private const double SmallestStatistic = 0.2;
    private const int Terms = 30;

    /// <summary>The largest distance between the two distribution functions, from 0 to 1.</summary>
    public static double DistanceFromExponential(double[] sorted)
    {
        // Measured to the middle of each step of the sample's function, and then to its far side.
        var count = sorted.Length;
        var toMiddle = sorted
            .Select((value, rank) => Math.Abs(1 - Math.Exp(-value) - ((rank + 0.5) / count)))
            .Max();
        return toMiddle + (0.5 / count);
    }

    /// <summary>Kolmogorov's series, with Stephens' correction for small samples.</summary>
    public static double PValue(double distance, int count)
    {
        var root = Math.Sqrt(count);
        var x = distance * (root + 0.12 + (0.11 / root));
        if (x < SmallestStatistic)
        {
            return 1;
        }

        var sum = 0.0;
        var weight = 2;
        for (var k = 1; k <= Terms; k++)
        {
            sum += weight * Math.Exp(-2 * k * k * x * x);
            weight = -weight;
        }

        return Math.Min(1, sum);
    }
}
