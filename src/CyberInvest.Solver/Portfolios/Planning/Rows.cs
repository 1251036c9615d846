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
        // Rows are short, so checking their bounds once rather than in the loop saves much.
        ref var to = ref MemoryMarshal.GetReference(target[..source.Length]);
        ref var from = ref MemoryMarshal.GetReference(source);
        var length = (nuint)source.Length;
        var lanes = (nuint)Vector<double>.Count;
        nuint i = 0;
        while (i + lanes <= length)
        {
            var sum = Vector.LoadUnsafe(ref to, i) + (factor * Vector.LoadUnsafe(ref from, i));
            sum.StoreUnsafe(ref to, i);
            i += lanes;
        }

        while (i < length)
        {
            Unsafe.Add(ref to, i) += factor * Unsafe.Add(ref from, i);
            i++;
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
