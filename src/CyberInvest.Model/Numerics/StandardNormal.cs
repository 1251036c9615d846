using MathNet.Numerics;

namespace CyberInvest.Model;

/// <summary>The normal law with mean 0 and variance 1.</summary>
internal static class StandardNormal
{
    /// <summary>The 95th percentile, and so the end of a 90% interval.</summary>
    public const double Z95 = 1.6448536269514722;

    public static double Density(double z) => Math.Exp(-z * z / 2) / Constants.Sqrt2Pi;

    public static double Below(double z) => SpecialFunctions.Erfc(-z / Constants.Sqrt2) / 2;

    public static double Above(double z) => Below(-z);

    public static double Quantile(double probability) =>
        -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * probability);
}
