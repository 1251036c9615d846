using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CyberInvest.Solver;

/// <summary>
/// The rising nodes of one dimension of a policy table, and cubic interpolation between them.
/// </summary>
internal sealed class Axis
{
    public const int Stencil = 4;

    // The exponent and four mantissa bits of a double: sixteen buckets an octave, a logarithm for
    // the price of a shift.
    private const int BucketShift = 48;

    private readonly double[] _nodes;
    private readonly Vector256<double>[] _inverseDenominators;
    private readonly int[] _intervalOfBucket;
    private readonly double _firstGap;
    private readonly long _firstBucket;

    public Axis(double[] nodes)
    {
        var isRising = nodes.Zip(nodes.Skip(1)).All(pair => pair.First < pair.Second);
        if (nodes.Length < Stencil || !nodes.All(double.IsFinite) || !isRising)
        {
            throw new ArgumentException("An axis needs at least four rising nodes.", nameof(nodes));
        }

        _nodes = nodes;
        _firstGap = nodes[1] - nodes[0];
        _firstBucket = BitConverter.DoubleToInt64Bits(_firstGap) >> BucketShift;
        _intervalOfBucket = new int[Bucket(Last) + 1];
        for (var i = 1; i < nodes.Length - 1; i++)
        {
            _intervalOfBucket.AsSpan(Bucket(nodes[i]) + 1).Fill(i);
        }

        _inverseDenominators = new Vector256<double>[nodes.Length - Stencil + 1];
        for (var first = 0; first < _inverseDenominators.Length; first++)
        {
            for (var lane = 0; lane < Stencil; lane++)
            {
                var inverse = 1 / Numerators(first, nodes[first + lane])[lane];
                _inverseDenominators[first] = _inverseDenominators[first]
                    .WithElement(lane, inverse);
            }
        }
    }

    public IReadOnlyList<double> Nodes => _nodes;

    public int Count => _nodes.Length;

    public double First => _nodes[0];

    public double Last => _nodes[^1];

    /// <summary>
    /// Lagrange weights of the four nodes from <paramref name="first"/>. Beyond either end they
    /// give the edge value.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<double> Weights(double x, out int first)
    {
        x = Clamped(x);
        var interval = _intervalOfBucket[Bucket(x)];
        while (x > _nodes[interval + 1])
        {
            interval++;
        }

        first = Math.Max(0, Math.Min(interval - 1, _nodes.Length - Stencil));
        return Numerators(first, x) * _inverseDenominators[first];
    }

    /// <summary>
    /// Unlike <see cref="Math.Clamp(double, double, double)"/>, it never returns NaN.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Clamped(double x)
    {
        if (x > First)
        {
            return x < Last ? x : Last;
        }

        return First;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Bucket(double x)
    {
        var bits = BitConverter.DoubleToInt64Bits(x - First + _firstGap);
        return (int)((bits >> BucketShift) - _firstBucket);
    }

    /// <summary>
    /// In each lane, the product of the distances from x to the other three nodes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<double> Numerators(int first, double x)
    {
        var distances = Vector256.Create(x) - Vector256.Create(_nodes, first);
        var neighbours = Vector256.Shuffle(distances, Vector256.Create(1, 0, 3, 2));
        var otherPair = Vector256.Shuffle(distances * neighbours, Vector256.Create(2, 3, 0, 1));
        return neighbours * otherPair;
    }
}
