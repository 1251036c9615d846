using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CyberInvest.Solver;

/// <summary>
/// V and V_h at the nodes, indexed [years left][level][intensity]. V_h is stored in place of the
/// rate because it stays smooth where the rate meets zero or its cap.
/// </summary>
internal sealed class PolicyTable
{
    public PolicyTable(
        Axis yearsLeft,
        Axis levels,
        Axis intensities,
        float[] values,
        float[] marginalValues
    )
    {
        var cells = (long)yearsLeft.Count * levels.Count * intensities.Count;
        if (values.Length != cells || marginalValues.Length != cells)
        {
            throw new ArgumentException("The table does not match its axes.", nameof(values));
        }

        YearsLeft = yearsLeft;
        Levels = levels;
        Intensities = intensities;
        Values = values;
        MarginalValues = marginalValues;
    }

    public Axis YearsLeft { get; }

    public Axis Levels { get; }

    public Axis Intensities { get; }

    public float[] Values { get; }

    public float[] MarginalValues { get; }

    /// <summary>Writes the figures of one stored time into the cells of a table to be.</summary>
    public static void StoreSlice(ReadOnlySpan<double> figures, float[] cells, int slice) =>
        TensorPrimitives.ConvertTruncating(
            figures,
            cells.AsSpan(slice * figures.Length, figures.Length)
        );

    public double Value(double yearsLeft, double intensity, double level) =>
        Interpolate(Values, yearsLeft, intensity, level);

    public double MarginalValue(double yearsLeft, double intensity, double level) =>
        Interpolate(MarginalValues, yearsLeft, intensity, level);

    public bool IsFinite() =>
        TensorPrimitives.IsFiniteAll<float>(Values)
        && TensorPrimitives.IsFiniteAll<float>(MarginalValues);

    private double Interpolate(float[] cells, double yearsLeft, double intensity, double level)
    {
        var inTime = YearsLeft.Weights(yearsLeft, out var slice);
        var inLevel = Levels.Weights(level, out var row);
        var inIntensity = Intensities.Weights(intensity, out var column);
        var rowSize = Intensities.Count;
        var sliceSize = Intensities.Count * Levels.Count;
        var corner = (slice * sliceSize) + (row * rowSize) + column;
        var sum =
            (Slice(cells, corner, rowSize, inLevel) * inTime[0])
            + (Slice(cells, corner + sliceSize, rowSize, inLevel) * inTime[1])
            + (Slice(cells, corner + (2 * sliceSize), rowSize, inLevel) * inTime[2])
            + (Slice(cells, corner + (3 * sliceSize), rowSize, inLevel) * inTime[3]);
        return Vector256.Dot(sum, inIntensity);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Slice(
        float[] cells,
        int at,
        int rowSize,
        Vector256<double> inLevel
    )
    {
        // Two independent sums, which the processor can work on at once.
        var lower = (Row(cells, at) * inLevel[0]) + (Row(cells, at + rowSize) * inLevel[1]);
        var upper =
            (Row(cells, at + (2 * rowSize)) * inLevel[2])
            + (Row(cells, at + (3 * rowSize)) * inLevel[3]);
        return lower + upper;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Row(float[] cells, int at) =>
        Vector256.WidenLower(Vector128.Create(cells, at).ToVector256Unsafe());
}
