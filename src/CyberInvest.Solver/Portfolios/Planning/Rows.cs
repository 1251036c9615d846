using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CyberInvest.Solver;

/// <summary>
/// Arithmetic on the rows of matrices that are kept in flat arrays. Nothing here sums across the
/// lanes of a vector, so the results do not depend on the processor's vector width.
/// </summary>
internal static class Rows
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Row(this double[] matrix, int row, int width) =>
        matrix.AsSpan(row * width, width);

    /// <summary>Adds a multiple of one row to another, which must be at least as long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var targetVectors = MemoryMarshal.Cast<double, Vector<double>>(target);
        var sourceVectors = MemoryMarshal.Cast<double, Vector<double>>(source);
        for (var i = 0; i < sourceVectors.Length; i++)
        {
            targetVectors[i] += factor * sourceVectors[i];
        }

        for (var i = sourceVectors.Length * Vector<double>.Count; i < source.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>Adds the rows of a matrix, each times its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddWeighted(
        Span<double> target,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> matrix
    )
    {
        for (var row = 0; row < weights.Length; row++)
        {
            // Most threats do not excite each other, so many weights are zero.
            if (weights[row] != 0)
            {
                AddScaled(target, weights[row], matrix.Slice(row * target.Length, target.Length));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var sum = 0.0;
        for (var i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }
}
