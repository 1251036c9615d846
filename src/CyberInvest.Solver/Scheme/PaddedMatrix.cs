using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CyberInvest.Solver;

/// <summary>
/// A small dense matrix with a column for each intensity node. Rows are whole vectors, so all the
/// work vectorises along λ.
/// </summary>
internal sealed class PaddedMatrix
{
    // Eight independent sums keep the multiply-add units busy. Rows are padded to match.
    private const int RowBlock = 8;

    private readonly double[] _cells;

    public PaddedMatrix(int rows, int columns)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(columns % Vector<double>.Count, 0);
        Rows = rows;
        Columns = columns;
        var blocks = (rows + RowBlock - 1) / RowBlock;
        _cells = new double[blocks * RowBlock * columns];
    }

    public int Rows { get; }

    public int Columns { get; }

    public int VectorsPerRow => Columns / Vector<double>.Count;

    public Span<double> Cells => _cells.AsSpan(0, Rows * Columns);

    public Span<Vector<double>> Vectors => MemoryMarshal.Cast<double, Vector<double>>(Cells);

    public ref double this[int row, int column] => ref _cells[(row * Columns) + column];

    public static PaddedMatrix Identity(int size)
    {
        var identity = new PaddedMatrix(size, size);
        for (var i = 0; i < size; i++)
        {
            identity[i, i] = 1;
        }

        return identity;
    }

    public Span<double> Row(int row) => _cells.AsSpan(row * Columns, Columns);

    /// <summary>A new matrix, this one times a factor.</summary>
    public PaddedMatrix Scaled(double factor) => new PaddedMatrix(Rows, Columns).Add(factor, this);

    /// <summary>Adds a multiple of another matrix in place, and returns this one.</summary>
    public PaddedMatrix Add(double factor, PaddedMatrix other)
    {
        SetSum(1, this, factor, other);
        return this;
    }

    public PaddedMatrix Times(PaddedMatrix right)
    {
        var product = new PaddedMatrix(Rows, Columns);
        product.SetProduct(this, right, plus: null);
        return product;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetSum(double leftWeight, PaddedMatrix left, double rightWeight, PaddedMatrix right)
    {
        var sums = Vectors;
        var lefts = left.Vectors;
        var rights = right.Vectors;
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] = (lefts[i] * leftWeight) + (rights[i] * rightWeight);
        }
    }

    /// <summary>
    /// this = left × right + plus. <paramref name="right"/> is square; only <paramref name="plus"/>
    /// may be this matrix.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetProduct(PaddedMatrix left, PaddedMatrix right, PaddedMatrix? plus)
    {
        if (
            left.Columns != Columns
            || left.Rows != Rows
            || right.Rows != Columns
            || right.Columns != Columns
        )
        {
            throw new ArgumentException("The matrices' shapes do not match.", nameof(left));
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

    /// <summary>
    /// Adds the products for one vector of columns in eight rows. <paramref name="n"/> is the
    /// length of a row. The sums are separate locals so that they stay in registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddBlock(ref double sums, ref double left, ref double right, nuint n)
    {
        var s0 = Vector<double>.Zero;
        var s1 = Vector<double>.Zero;
        var s2 = Vector<double>.Zero;
        var s3 = Vector<double>.Zero;
        var s4 = Vector<double>.Zero;
        var s5 = Vector<double>.Zero;
        var s6 = Vector<double>.Zero;
        var s7 = Vector<double>.Zero;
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
            var offset = (nuint)row * n;
            var total = Vector.LoadUnsafe(ref sums, offset) + rows[row];
            total.StoreUnsafe(ref sums, offset);
        }
    }
}
