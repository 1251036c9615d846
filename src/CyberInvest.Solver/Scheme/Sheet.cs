using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CyberInvest.Solver;

/// <summary>
/// A small dense matrix with a column for each intensity node. Rows are whole vectors, so all the
/// work vectorises along λ.
/// </summary>
internal sealed class Sheet
{
    // Eight independent sums keep the multiply-add units busy. Rows are padded to match.
    private const int RowBlock = 8;

    private readonly double[] _cells;

    public Sheet(int rows, int columns)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(columns % Vector<double>.Count, 0);
        Rows = rows;
        Columns = columns;
        _cells = new double[(rows + RowBlock - 1) / RowBlock * RowBlock * columns];
    }

    public int Rows { get; }

    public int Columns { get; }

    public Span<double> Cells => _cells.AsSpan(0, Rows * Columns);

    public Span<Vector<double>> Vectors => MemoryMarshal.Cast<double, Vector<double>>(Cells);

    public ref double this[int row, int column] => ref _cells[(row * Columns) + column];

    public static Sheet Identity(int size)
    {
        var identity = new Sheet(size, size);
        for (var i = 0; i < size; i++)
        {
            identity[i, i] = 1;
        }

        return identity;
    }

    /// <summary>The sum of weight × sheet.</summary>
    public static Sheet Mix(params ReadOnlySpan<(double Weight, Sheet Sheet)> terms)
    {
        var sum = new Sheet(terms[0].Sheet.Rows, terms[0].Sheet.Columns);
        foreach (var (weight, sheet) in terms)
        {
            sum.SetSum(1, sum, weight, sheet);
        }

        return sum;
    }

    public Sheet Times(Sheet right)
    {
        var product = new Sheet(Rows, Columns);
        product.SetProduct(this, right, plus: null);
        return product;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetSum(double leftWeight, Sheet left, double rightWeight, Sheet right)
    {
        Span<Vector<double>> sums = Vectors,
            lefts = left.Vectors,
            rights = right.Vectors;
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] = (lefts[i] * leftWeight) + (rights[i] * rightWeight);
        }
    }

    /// <summary>
    /// this = left × right + plus. <paramref name="right"/> is square; only <paramref name="plus"/>
    /// may be this sheet.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetProduct(Sheet left, Sheet right, Sheet? plus)
    {
        if (
            left.Columns != Columns
            || left.Rows != Rows
            || right.Rows != Columns
            || right.Columns != Columns
        )
        {
            throw new ArgumentException("The sheets' shapes do not match.", nameof(left));
        }

        if (plus is null)
        {
            Array.Clear(_cells);
        }
        else if (plus != this)
        {
            plus._cells.CopyTo(_cells, 0);
        }

        for (var row = 0; row < Rows; row += RowBlock)
        {
            for (var column = 0; column < Columns; column += Vector<double>.Count)
            {
                AddBlock(
                    ref this[row, column],
                    ref left[row, 0],
                    ref right[0, column],
                    (nuint)Columns
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddBlock(ref double sums, ref double left, ref double right, nuint n)
    {
        Vector<double> s0 = default,
            s1 = default,
            s2 = default,
            s3 = default,
            s4 = default,
            s5 = default,
            s6 = default,
            s7 = default;
        for (nuint k = 0; k < n; k++)
        {
            var factor = Vector.LoadUnsafe(ref right, k * n);
            ref var cell = ref Unsafe.Add(ref left, k);
            s0 = Vector.MultiplyAddEstimate(Vector.Create(cell), factor, s0);
            s1 = Vector.MultiplyAddEstimate(Vector.Create(Unsafe.Add(ref cell, n)), factor, s1);
            s2 = Vector.MultiplyAddEstimate(Vector.Create(Unsafe.Add(ref cell, 2 * n)), factor, s2);
            s3 = Vector.MultiplyAddEstimate(Vector.Create(Unsafe.Add(ref cell, 3 * n)), factor, s3);
            s4 = Vector.MultiplyAddEstimate(Vector.Create(Unsafe.Add(ref cell, 4 * n)), factor, s4);
            s5 = Vector.MultiplyAddEstimate(Vector.Create(Unsafe.Add(ref cell, 5 * n)), factor, s5);
            s6 = Vector.MultiplyAddEstimate(Vector.Create(Unsafe.Add(ref cell, 6 * n)), factor, s6);
            s7 = Vector.MultiplyAddEstimate(Vector.Create(Unsafe.Add(ref cell, 7 * n)), factor, s7);
        }

        ReadOnlySpan<Vector<double>> rows = [s0, s1, s2, s3, s4, s5, s6, s7];
        for (var row = 0; row < RowBlock; row++)
        {
            (Vector.LoadUnsafe(ref sums, (nuint)row * n) + rows[row]).StoreUnsafe(
                ref sums,
                (nuint)row * n
            );
        }
    }
}
