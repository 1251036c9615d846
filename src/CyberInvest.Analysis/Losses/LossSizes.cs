using CyberInvest.Model;
using MathNet.Numerics.Distributions;

namespace CyberInvest.Analysis;

/// <summary>
/// The distribution of one loss. The model fixes only its mean and variance, so this matters to the
/// tail figures alone.
/// </summary>
internal enum LossFamily
{
    Lognormal,
    Gamma,
}

/// <summary>Draws what a number of breaches cost in all.</summary>
internal sealed class LossSizes(Economics economics, LossFamily family)
{
    private const int DrawnSingly = 64;
    private const int Largest = 8;

    private readonly double _mean = economics.MeanLoss;
    private readonly double _variance = economics.MeanLoss > 0 ? economics.VarianceOfLoss : 0;
    private readonly double _sigma = Math.Sqrt(
        Math.Log(1 + (economics.VarianceOfLoss / (economics.MeanLoss * economics.MeanLoss)))
    );

    /// <summary>
    /// The variance of one loss. Losses are never negative, so with a mean of zero they have none.
    /// </summary>
    public double Variance => _variance;

    /// <summary>
    /// Turns each strategy's breaches into its loss. They share their draws, so fewer breaches
    /// never cost more.
    /// </summary>
    public void Price(Span<double> breaches, SeededRandom random)
    {
        Span<int> order = stackalloc int[breaches.Length];
        Span<double> counts = stackalloc double[breaches.Length];
        for (var i = 0; i < order.Length; i++)
        {
            (order[i], counts[i]) = (i, breaches[i]);
        }

        counts.Sort(order);
        var priced = 0.0;
        var loss = 0.0;
        for (var i = 0; i < order.Length; i++)
        {
            breaches[order[i]] = loss += Sum(counts[i] - priced, random);
            priced = counts[i];
        }
    }

    public double Sum(double count, SeededRandom random)
    {
        if (count == 0 || _variance == 0)
        {
            return count * _mean;
        }

        if (family == LossFamily.Gamma)
        {
            return random.GammaWith(count * _mean, count * _variance);
        }

        var sum = 0.0;
        for (var left = count; left is > 0 and <= DrawnSingly; left--)
        {
            sum += Size(random.Normal());
        }

        return count <= DrawnSingly ? sum : SumOfMany(count, random);
    }

    /// <summary>
    /// The largest losses make the tail, so they are drawn exactly, in order. The rest are bounded
    /// by them and sum to a gamma.
    /// </summary>
    private double SumOfMany(double count, SeededRandom random)
    {
        var sum = 0.0;
        var depth = 0.0;
        var normal = 0.0;
        for (var i = 0; i < Largest; i++)
        {
            depth += random.Exponential() / count--;
            normal = -Draws.NormalQuantile(Relaxation.Integral(1, depth));
            sum += Size(normal);
        }

        var below = Math.Exp(-depth);
        var mean = _mean * Normal.CDF(0, 1, normal - _sigma) / below;
        var square =
            (_variance + (_mean * _mean)) * Normal.CDF(0, 1, normal - (2 * _sigma)) / below;
        return sum + random.GammaWith(count * mean, count * (square - (mean * mean)));
    }

    private double Size(double normal) => _mean * Math.Exp(_sigma * (normal - (_sigma / 2)));
}
