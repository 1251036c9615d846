using System.Numerics;
using System.Runtime.CompilerServices;
using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>
/// The rest of the HJB equation on one level grid: η̄(v − S)λ − ρhV_h + max over z of (z(V_h − δ) −
/// γz²/2).
/// </summary>
internal sealed class LevelTerms
{
    // The stencils reach this many rows past either end of the grid.
    private const int GhostRows = 3;

    private readonly Economics _economics;
    private readonly LevelGrid _grid;
    private readonly PaddedMatrix _avoidedLoss;
    private readonly PaddedMatrix _padded;

    public LevelTerms(InvestmentModel model, LevelGrid grid, double[] intensities)
    {
        _economics = model.Economics;
        _grid = grid;
        _avoidedLoss = new PaddedMatrix(grid.Levels.Length, intensities.Length);
        _padded = new PaddedMatrix(grid.Levels.Length + (2 * GhostRows), intensities.Length);
        MarginalValues = new PaddedMatrix(grid.Levels.Length, intensities.Length);
        for (var row = 0; row < grid.Levels.Length; row++)
        {
            var perAttack = model.AvoidedLossPerAttack(grid.Levels[row]);
            for (var column = 0; column < intensities.Length; column++)
            {
                _avoidedLoss[row, column] = perAttack * intensities[column];
            }
        }
    }

    /// <summary>V_h of the values last evaluated.</summary>
    public PaddedMatrix MarginalValues { get; }

    /// <summary>
    /// Evaluates the terms, and returns the most nodes a year that H crosses anywhere, which limits
    /// the step.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(PaddedMatrix values, PaddedMatrix terms)
    {
        var v = _padded.Vectors;
        var result = terms.Vectors;
        var avoided = _avoidedLoss.Vectors;
        var marginals = MarginalValues.Vectors;
        var width = values.VectorsPerRow;
        values.Vectors.CopyTo(v[(GhostRows * width)..]);
        Extrapolate(v, width);

        var unitCost = Vector.Create(_economics.UnitCost);
        var cap = Vector.Create(_economics.RateLimit);
        var halfCost = _economics.AdjustmentCost / 2;
        var inverseCost = 1 / _economics.AdjustmentCost;
        var fastest = Vector<double>.Zero;
        for (var row = 0; row < values.Rows; row++)
        {
            var density = Vector.Create(_grid.InverseGaps[row]);
            var wear = Vector.Create(_economics.Depreciation * _grid.Levels[row]);
            for (var i = row * width; i < (row + 1) * width; i++)
            {
                var at = i + (GhostRows * width);
                var up1 = v[at + width];
                var up2 = v[at + (2 * width)];
                var up3 = v[at + (3 * width)];
                var down1 = v[at - width];
                var down2 = v[at - (2 * width)];
                var down3 = v[at - (3 * width)];
                // The sixth-order central difference.
                var difference =
                    ((up1 - down1) * 0.75) - ((up2 - down2) * 0.15) + ((up3 - down3) * (1.0 / 60));
                var slope = difference * density;
                var surplus = slope - unitCost;
                var rate = Vector.ClampNative(surplus * inverseCost, Vector<double>.Zero, cap);

                // The central slope plus this damping is the fifth-order upwind slope, whichever
                // way H is moving.
                var speed = Vector.Abs(rate - wear) * density;
                var damping =
                    ((up3 + down3) * (1.0 / 60))
                    - ((up2 + down2) * 0.1)
                    + ((up1 + down1) * 0.25)
                    - (v[at] * (1.0 / 3));
                var fromInvesting = rate * (surplus - (rate * halfCost));
                result[i] = avoided[i] - (wear * slope) + fromInvesting + (speed * damping);
                marginals[i] = slope;
                fastest = Vector.MaxNative(fastest, speed);
            }
        }

        return Largest(fastest);
    }

    private static double Largest(Vector<double> speeds)
    {
        var largest = 0.0;
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            largest = Math.Max(largest, speeds[lane]);
        }

        return largest;
    }

    /// <summary>
    /// H never leaves through either end, so neither needs a boundary condition: polynomials fill
    /// the rows outside.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Extrapolate(Span<Vector<double>> v, int width)
    {
        // A quartic through the five rows above.
        for (var i = (GhostRows * width) - 1; i >= 0; i--)
        {
            v[i] =
                ((v[i + width] - v[i + (4 * width)]) * 5)
                + ((v[i + (3 * width)] - v[i + (2 * width)]) * 10)
                + v[i + (5 * width)];
        }

        // A cubic through the four rows below.
        for (var i = v.Length - (GhostRows * width); i < v.Length; i++)
        {
            v[i] =
                ((v[i - width] + v[i - (3 * width)]) * 4)
                - (v[i - (2 * width)] * 6)
                - v[i - (4 * width)];
        }
    }
}
