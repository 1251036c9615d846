using System.Numerics;
using System.Runtime.CompilerServices;

namespace CyberInvest.Analysis;

/// <summary>The arithmetic on columns in which a fit spends its time.</summary>
/// <remarks>
/// A fit is over before the runtime would get round to optimising <c>TensorPrimitives</c>, whose
/// unoptimised code made it several times slower. These loops are optimised from their first call.
/// </remarks>
internal static class RowSums
{
    // Rates lie from about 0.01 to 1e12, so the product of this many stays in range.
    private const int FactorsPerLogarithm = 16;

    // What fades further than e^-60 is gone, and would soon be a slow, subnormal number.
    private const double LowestExponent = -60;

    private static int Width => Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var sums = Vector<double>.Zero;
        var i = 0;
        while (i + Width <= left.Length)
        {
            sums += new Vector<double>(left[i..]) * new Vector<double>(right[i..]);
            i += Width;
        }

        var sum = Vector.Sum(sums);
        while (i < left.Length)
        {
            sum += left[i] * right[i];
            i++;
        }

        return sum;
    }

    /// <summary>Adds some values, times a weight, to the totals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(ReadOnlySpan<double> values, double weight, Span<double> totals)
    {
        var i = 0;
        while (i + Width <= totals.Length)
        {
            var sums = new Vector<double>(totals[i..]) + (new Vector<double>(values[i..]) * weight);
            sums.CopyTo(totals[i..]);
            i += Width;
        }

        while (i < totals.Length)
        {
            totals[i] += values[i] * weight;
            i++;
        }
    }

    /// <summary>Fills in value / rate − offset for each row, and returns their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Ratios(
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> rates,
        double offset,
        Span<double> ratios
    )
    {
        var sums = Vector<double>.Zero;
        var i = 0;
        while (i + Width <= ratios.Length)
        {
            var quotients = new Vector<double>(values[i..]) / new Vector<double>(rates[i..]);
            quotients -= new Vector<double>(offset);
            quotients.CopyTo(ratios[i..]);
            sums += quotients;
            i += Width;
        }

        var sum = Vector.Sum(sums);
        while (i < ratios.Length)
        {
            ratios[i] = (values[i] / rates[i]) - offset;
            sum += ratios[i];
            i++;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SumOfLogarithms(ReadOnlySpan<double> rates)
    {
        var sum = 0.0;
        for (var first = 0; first < rates.Length; first += FactorsPerLogarithm)
        {
            var product = 1.0;
            var end = Math.Min(first + FactorsPerLogarithm, rates.Length);
            for (var i = first; i < end; i++)
            {
                product *= rates[i];
            }

            sum += Math.Log(product);
        }

        return sum;
    }

    /// <summary>Fills in e^(−decay × gap) for each gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fades(ReadOnlySpan<double> gaps, double decay, Span<double> fades)
    {
        var lowest = new Vector<double>(LowestExponent);
        var i = 0;
        while (i + Width <= gaps.Length)
        {
            Vector
                .Exp(Vector.Max(new Vector<double>(gaps[i..]) * -decay, lowest))
                .CopyTo(fades[i..]);
            i += Width;
        }

        while (i < gaps.Length)
        {
            fades[i] = Math.Exp(Math.Max(gaps[i] * -decay, LowestExponent));
            i++;
        }
    }
}
