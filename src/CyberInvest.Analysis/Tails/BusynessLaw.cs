using CyberInvest.Model;
using MathNet.Numerics;

namespace CyberInvest.Analysis;

/// <summary>
/// How busy one threat's year is: the factor, with a mean of 1, on its expected incidents. It is a
/// constant plus a gamma, so a Poisson count at that mean has the clustered count's own variance
/// and skewness. It is tabulated against a normal score, through which threats are correlated.
/// </summary>
internal sealed class BusynessLaw
{
    /// <summary>The table's last score. One year in a billion lies beyond it.</summary>
    public const double MaxScore = 6;

    private const int NodesPerUnit = 16;
    private const int Nodes = (int)(2 * MaxScore * NodesPerUnit) + 1;

    // These many terms of the Hermite series hold nearly all the variance of a very skewed law.
    private const int HermiteTerms = 12;
    private const int Bisections = 30;

    // From this shape on, Wilson and Hilferty's cube of a normal is as good as the gamma itself.
    private const double NearlyNormalShape = 200;

    // The logarithm of a gamma quantile so small that it counts as zero.
    private const double LogOfNothing = -60;

    private readonly double[] _factors = new double[Nodes];
    private readonly double[] _hermite = new double[HermiteTerms + 1];

    /// <param name="variance">The factor's variance, above zero.</param>
    /// <param name="third">Its third cumulant.</param>
    public BusynessLaw(double variance, double third)
    {
        // Less skewness than a plain gamma has would need a constant below zero.
        var gammaMean = Math.Min(1, 2 * variance * variance / third);
        var shape = gammaMean * gammaMean / variance;
        for (var node = 0; node < Nodes; node++)
        {
            var gamma = GammaQuantile(shape, ScoreAt(node)) / shape;
            _factors[node] = 1 + (gammaMean * (gamma - 1));
            AddToHermiteSeries(node);
        }
    }

    /// <summary>The factor at a standard normal score.</summary>
    public double At(double score)
    {
        var place = (Math.Clamp(score, -MaxScore, MaxScore) + MaxScore) * NodesPerUnit;
        var node = Math.Min((int)place, Nodes - 2);
        return double.Lerp(_factors[node], _factors[node + 1], place - node);
    }

    /// <summary>
    /// The correlation of two scores at which the two factors have a covariance, or come nearest.
    /// </summary>
    public double ScoreCorrelation(BusynessLaw other, double covariance)
    {
        var low = 0.0;
        var high = 1.0;
        for (var bisection = 0; bisection < Bisections; bisection++)
        {
            var middle = (low + high) / 2;
            if (Covariance(other, middle) < covariance)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    private static double ScoreAt(int node) => ((double)node / NodesPerUnit) - MaxScore;

    /// <summary>Searches the logarithm, as a small shape spans dozens of powers of ten.</summary>
    private static double GammaQuantile(double shape, double score)
    {
        if (shape > NearlyNormalShape)
        {
            return shape * Math.Pow(1 - (1 / (9 * shape)) + (score / (3 * Math.Sqrt(shape))), 3);
        }

        var share = StandardNormal.Below(score);
        var low = LogOfNothing;
        var high = Math.Log(2 * (shape + (MaxScore * MaxScore)));
        for (var bisection = 0; bisection < Bisections; bisection++)
        {
            var middle = (low + high) / 2;
            if (SpecialFunctions.GammaLowerRegularized(shape, Math.Exp(middle)) < share)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return Math.Exp(low);
    }

    /// <summary>Mehler's formula: a power series in the correlation of the scores.</summary>
    private double Covariance(BusynessLaw other, double correlation)
    {
        var sum = 0.0;
        for (var order = HermiteTerms; order > 0; order--)
        {
            sum = correlation * (sum + (_hermite[order] * other._hermite[order]));
        }

        return sum;
    }

    private void AddToHermiteSeries(int node)
    {
        var score = ScoreAt(node);
        var weighted = (_factors[node] - 1) * StandardNormal.Density(score) / NodesPerUnit;
        var previous = 0.0;
        var polynomial = 1.0;
        for (var order = 1; order <= HermiteTerms; order++)
        {
            var next =
                ((score * polynomial) - (Math.Sqrt(order - 1) * previous)) / Math.Sqrt(order);
            previous = polynomial;
            polynomial = next;
            _hermite[order] += weighted * polynomial;
        }
    }
}
