using MathNet.Numerics.Distributions;

namespace CyberInvest.Analysis;

/// <summary>
/// Tests whether entities are attacked at different rates, by analysis of variance. Each entity's
/// counts in parts of the log are its repeats, so that clustering counts as noise.
/// </summary>
internal static class EntityRates
{
    // Few, so that a cluster seldom spans two.
    private const int Parts = 6;

    private const double Significance = 0.001;

    // A smaller spread of the rates, as a share of their mean, does not distort a fit.
    private const double SmallestSpread = 0.25;

    /// <summary>Whether the rates differ both beyond chance and by enough to matter.</summary>
    public static bool Differ(AttackHistory history)
    {
        var entities = history.Streams.Count;
        if (entities == 1)
        {
            return false;
        }

        var mean = (double)history.Count / entities;
        var squaresBetween = history.Streams.Sum(stream => Math.Pow(stream.Length - mean, 2));
        var varianceBetween = squaresBetween / (entities - 1);
        var squaresWithin = history.Streams.Average(stream => SquaresWithin(history, stream));
        var varianceWithin = squaresWithin * Parts / (Parts - 1);

        // The noise is at least that of Poisson counts, whose variance is their mean.
        var ratio = varianceBetween / Math.Max(varianceWithin, mean);
        var pValue = 1 - FisherSnedecor.CDF(entities - 1, entities * (Parts - 1), ratio);
        var isLarge = varianceBetween - varianceWithin >= Math.Pow(SmallestSpread * mean, 2);
        return pValue <= Significance && isLarge;
    }

    private static double SquaresWithin(AttackHistory history, double[] stream)
    {
        var mean = (double)stream.Length / Parts;
        return history.CountInParts(stream, Parts).Sum(count => Math.Pow(count - mean, 2));
    }
}
