using System.Collections.Immutable;

namespace CyberInvest.Model;

/// <summary>
/// The long-run rates m of a process, from (I − B)m = α. B holds the followers that one attack of
/// each threat brings to each threat.
/// </summary>
internal static class StationaryRates
{
    /// <summary>By threat. All are infinite when the process is explosive.</summary>
    public static SmallVector Of(
        ImmutableArray<Threat> threats,
        ImmutableArray<ExcitationTerm> terms
    )
    {
        var matrix = new double[threats.Length, threats.Length];
        for (var threat = 0; threat < threats.Length; threat++)
        {
            matrix[threat, threat] = 1;
        }

        foreach (var term in terms)
        {
            matrix[term.Target, term.Source] -= term.Followers;
        }

        double[] rates = [.. threats.Select(threat => threat.Baseline)];
        if (!TrySolve(matrix, rates))
        {
            Array.Fill(rates, double.PositiveInfinity);
        }

        return SmallVector.Of(rates);
    }

    /// <summary>
    /// Gauss-Jordan elimination, in place. No entry off the diagonal is positive, so it needs no
    /// row swaps, and the process is stable exactly when every pivot is above zero.
    /// </summary>
    private static bool TrySolve(double[,] matrix, double[] values)
    {
        var size = values.Length;
        for (var pivot = 0; pivot < size; pivot++)
        {
            if (!(matrix[pivot, pivot] > 0))
            {
                return false;
            }

            for (var row = 0; row < size; row++)
            {
                if (row == pivot)
                {
                    continue;
                }

                var factor = matrix[row, pivot] / matrix[pivot, pivot];
                for (var column = pivot; column < size; column++)
                {
                    matrix[row, column] -= factor * matrix[pivot, column];
                }

                values[row] -= factor * values[pivot];
            }
        }

        for (var row = 0; row < size; row++)
        {
            values[row] /= matrix[row, row];
        }

        return true;
    }
}
