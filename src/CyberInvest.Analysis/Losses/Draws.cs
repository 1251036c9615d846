using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>Random figures with a given mean and variance, from a seeded stream.</summary>
internal static class Draws
{
    public static double NormalQuantile(double share) =>
        MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, share);

    public static double Normal(this SeededRandom random) => NormalQuantile(random.Uniform());

    /// <summary>
    /// Marsaglia and Tsang's method. Math.NET's needs a <see cref="Random"/>, which costs more to
    /// make than a year to simulate.
    /// </summary>
    public static double GammaWith(this SeededRandom random, double mean, double variance)
    {
        if (!(mean > 0 && variance > 1e-12 * mean * mean))
        {
            return mean + (Math.Sqrt(Math.Max(variance, 0)) * random.Normal());
        }

        var shape = mean * mean / variance;
        var (mode, scale) =
            shape < 1
                ? (shape + (2.0 / 3), Math.Pow(random.Uniform(), 1 / shape))
                : (shape - (1.0 / 3), 1);
        while (true)
        {
            var normal = random.Normal();
            var cube = Math.Pow(1 + (normal / Math.Sqrt(9 * mode)), 3);
            if (
                cube > 0
                && -random.Exponential()
                    < (normal * normal / 2) + (mode * (1 - cube + Math.Log(cube)))
            )
            {
                return mode * cube * scale * variance / mean;
            }
        }
    }

    /// <summary>
    /// Michael, Schucany and Haas's method, in a form that does not cancel when the variance dwarfs
    /// the mean.
    /// </summary>
    public static double InverseGaussianWith(this SeededRandom random, double mean, double variance)
    {
        var normal = random.Normal();
        var uniform = random.Uniform();
        var half = normal * normal * variance / (2 * mean * mean);
        var ratio = 1 + half + Math.Sqrt(half * (half + 2));
        return !(mean > 0 && ratio >= 1) ? Math.Max(mean, 0)
            : uniform * (1 + ratio) > ratio ? mean * ratio
            : mean / ratio;
    }

    /// <summary>
    /// A quantile of the number of successes among many trials, given the sum of their chances and
    /// of the squares.
    /// </summary>
    public static double Successes(double share, double chances, double squares)
    {
        if (chances > 30 || squares > 0.9 * chances)
        {
            var normal = NormalQuantile(share);
            var skew = (1 - (2 * squares / chances)) * ((normal * normal) - 1) / 6;
            return Math.Max(
                0,
                Math.Round(chances + (Math.Sqrt(Math.Max(0, chances - squares)) * normal) + skew)
            );
        }

        // The binomial law with the same mean and variance. The floor keeps 1 − chance apart from
        // 1.
        var count = 0;
        var chance = squares > 1e-9 * chances ? squares / chances : 1e-9;
        for (var term = Math.Pow(1 - chance, chances / chance); share > term && term > 0; count++)
        {
            share -= term;
            term *= (chances - (count * chance)) / ((count + 1) * (1 - chance));
        }

        return count;
    }
}
