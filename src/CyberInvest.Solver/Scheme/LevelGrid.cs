using System.Numerics;
using System.Runtime.CompilerServices;

namespace CyberInvest.Solver;

/// <summary>Security levels spaced evenly in x = ln(1 + h/scale).</summary>
internal sealed class LevelGrid
{
    private const int Stencil = 6;

    private readonly double _spacing;

    public LevelGrid(double scale, double top, int count)
    {
        Scale = scale;
        _spacing = Math.Log(1 + (top / scale)) / (count - 1);
        Levels = [.. Enumerable.Range(0, count).Select(i => scale * (Math.Exp(i * _spacing) - 1))];
        InverseGaps = [.. Levels.Select(level => 1 / ((level + scale) * _spacing))];
    }

    public double Scale { get; }

    public double[] Levels { get; }

    /// <summary>Nodes per unit of level, at each node.</summary>
    public double[] InverseGaps { get; }

    /// <summary>
    /// A function that carries a sheet on this grid to other levels, by quintic interpolation in x.
    /// </summary>
    public Action<Sheet, Sheet> ResamplerTo(IReadOnlyList<double> levels)
    {
        var firsts = new int[levels.Count];
        var weights = new double[levels.Count * Stencil];
        for (var i = 0; i < levels.Count; i++)
        {
            var x = Math.Log(1 + (levels[i] / Scale)) / _spacing;
            firsts[i] = Math.Clamp((int)x - 2, 0, Levels.Length - Stencil);
            for (var j = 0; j < Stencil; j++)
            {
                var numerator = 1.0;
                var denominator = 1.0;
                for (var k = 0; k < Stencil; k++)
                {
                    (numerator, denominator) =
                        k == j
                            ? (numerator, denominator)
                            : (numerator * (x - firsts[i] - k), denominator * (j - k));
                }

                weights[(i * Stencil) + j] = numerator / denominator;
            }
        }

        return (from, to) => Resample(from.Vectors, to.Vectors, firsts, weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Resample(
        Span<Vector<double>> from,
        Span<Vector<double>> to,
        int[] firsts,
        double[] weights
    )
    {
        var width = to.Length / firsts.Length;
        for (var row = 0; row < firsts.Length; row++)
        {
            for (var column = 0; column < width; column++)
            {
                var sum = Vector<double>.Zero;
                for (var j = 0; j < Stencil; j++)
                {
                    sum +=
                        from[((firsts[row] + j) * width) + column] * weights[(row * Stencil) + j];
                }

                to[(row * width) + column] = sum;
            }
        }
    }
}
