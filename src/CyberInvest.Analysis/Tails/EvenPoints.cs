using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// Points that fill the unit cube more evenly than random ones do: Richtmyer's sequence, which
/// steps by the square root of a prime on each axis. A random start makes every point uniform.
/// </summary>
internal sealed class EvenPoints
{
    private readonly double[] _steps;
    private readonly double[] _point;

    public EvenPoints(int dimensions, SeededRandom random)
    {
        _steps = [.. Primes().Take(dimensions).Select(prime => Math.Sqrt(prime) % 1)];
        _point = Array.ConvertAll(_steps, _ => random.Uniform());
    }

    /// <summary>The next point, valid until the next call. Each number is below 1.</summary>
    public ReadOnlySpan<double> Next()
    {
        for (var axis = 0; axis < _point.Length; axis++)
        {
            var moved = _point[axis] + _steps[axis];
            _point[axis] = moved - Math.Floor(moved);
        }

        return _point;
    }

    private static IEnumerable<int> Primes()
    {
        List<int> found = [];
        foreach (var candidate in Enumerable.InfiniteSequence(start: 2, step: 1))
        {
            if (found.TrueForAll(prime => candidate % prime != 0))
            {
                found.Add(candidate);
                yield return candidate;
            }
        }
    }
}
