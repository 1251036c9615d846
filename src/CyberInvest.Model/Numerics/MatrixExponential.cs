namespace CyberInvest.Model;

/// <summary>The exponential of a square matrix, by scaling and squaring.</summary>
internal static class MatrixExponential
{
    // With a norm under 2^-4, this many terms of the series leave less than a double's rounding.
    private const int SeriesTerms = 9;
    private const int HalvingsBelowNormOfOne = 4;

    /// <summary>
    /// e^(matrix × time) − I. Leaving the identity out keeps the digits of slow rates while fast
    /// ones are scaled down.
    /// </summary>
    public static double[,] MinusIdentity(double[,] matrix, double time)
    {
        var norm = LargestRowSum(matrix) * time;
        ArgumentOutOfRangeException.ThrowIfNegative(time);
        ArgumentOutOfRangeException.ThrowIfEqual(double.IsFinite(norm), false, nameof(time));

        var halvings = Math.Max(0, Math.ILogB(norm) + 1 + HalvingsBelowNormOfOne);
        var step = Math.ScaleB(time, -halvings);
        var size = matrix.GetLength(0);

        // Horner's rule: E = (A × step / n)(I + E), from the last term to the first.
        var result = new double[size, size];
        for (var n = SeriesTerms; n > 0; n--)
        {
            result = Product(step / n, matrix, result, diagonal: 1);
        }

        // (I + E)² − I = E(2I + E).
        for (var i = 0; i < halvings; i++)
        {
            result = Product(1, result, result, diagonal: 2);
        }

        return result;
    }

    /// <summary>factor × left × (right + diagonal × I).</summary>
    private static double[,] Product(
        double factor,
        double[,] left,
        double[,] right,
        double diagonal
    )
    {
        var size = left.GetLength(0);
        var product = new double[size, size];
        for (var row = 0; row < size; row++)
        {
            for (var inner = 0; inner < size; inner++)
            {
                // Most threats do not excite each other, so most entries are zero.
                var weight = factor * left[row, inner];
                if (weight == 0)
                {
                    continue;
                }

                product[row, inner] += weight * diagonal;
                for (var column = 0; column < size; column++)
                {
                    product[row, column] += weight * right[inner, column];
                }
            }
        }

        return product;
    }

    private static double LargestRowSum(double[,] matrix)
    {
        var indexes = Enumerable.Range(0, matrix.GetLength(0));
        return indexes.Max(row => indexes.Sum(column => Math.Abs(matrix[row, column])));
    }
}
