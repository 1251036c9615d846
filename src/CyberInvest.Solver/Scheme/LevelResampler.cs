using System.Numerics;
using System.Runtime.CompilerServices;

namespace CyberInvest.Solver;

/// <summary>Carries a matrix on one level grid to other levels, by quintic interpolation.</summary>
internal sealed class LevelResampler
{
    private const int Stencil = 6;

    // For each new level, the first of the nodes that it is read from, and their weights.
    private readonly int[] _firstNodes;
    private readonly double[] _weights;

    public LevelResampler(LevelGrid from, double[] levels)
    {
        _firstNodes = new int[levels.Length];
        _weights = new double[levels.Length * Stencil];
        for (var row = 0; row < levels.Length; row++)
        {
            var index = from.NodeIndexOf(levels[row]);
            var centred = (int)index - ((Stencil / 2) - 1);
            var first = Math.Clamp(centred, 0, from.Levels.Length - Stencil);
            _firstNodes[row] = first;
            for (var node = 0; node < Stencil; node++)
            {
                _weights[(row * Stencil) + node] = LagrangeWeight(node, index - first);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resample(PaddedMatrix from, PaddedMatrix to)
    {
        var source = from.Vectors;
        var target = to.Vectors;
        var width = to.VectorsPerRow;
        for (var row = 0; row < _firstNodes.Length; row++)
        {
            var first = _firstNodes[row];
            var weights = _weights.AsSpan(row * Stencil, Stencil);
            for (var column = 0; column < width; column++)
            {
                var sum = Vector<double>.Zero;
                for (var node = 0; node < Stencil; node++)
                {
                    sum += source[((first + node) * width) + column] * weights[node];
                }

                target[(row * width) + column] = sum;
            }
        }
    }

    private static double LagrangeWeight(int node, double x)
    {
        var numerator = 1.0;
        var denominator = 1.0;
        for (var other = 0; other < Stencil; other++)
        {
            if (other != node)
            {
                numerator *= x - other;
                denominator *= node - other;
            }
        }

        return numerator / denominator;
    }
}
