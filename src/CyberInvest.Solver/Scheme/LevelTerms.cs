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
    private const int Ghosts = 3;

    private readonly Economics _economics;
    private readonly LevelGrid _grid;
    private readonly Sheet _avoidedLoss;
    private readonly Sheet _padded;

    public LevelTerms(InvestmentModel model, LevelGrid grid, double[] intensities)
    {
        _economics = model.Economics;
        _grid = grid;
        _avoidedLoss = new(grid.Levels.Length, intensities.Length);
        _padded = new(grid.Levels.Length + (2 * Ghosts), intensities.Length);
        MarginalValues = new(grid.Levels.Length, intensities.Length);
        for (var row = 0; row < grid.Levels.Length; row++)
        {
            var perAttack =
                _economics.MeanLoss
                * (model.Breach.Vulnerability - model.Breach.Probability(grid.Levels[row]));
            for (var column = 0; column < intensities.Length; column++)
            {
                _avoidedLoss[row, column] = perAttack * intensities[column];
            }
        }
    }

    /// <summary>V_h of the values last evaluated.</summary>
    public Sheet MarginalValues { get; }

    /// <summary>
    /// Evaluates the terms, and returns the most nodes a year that H crosses anywhere, which limits
    /// the step.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(Sheet values, Sheet terms)
    {
        Span<Vector<double>> v = _padded.Vectors,
            result = terms.Vectors,
            avoided = _avoidedLoss.Vectors,
            marginals = MarginalValues.Vectors;
        var width = values.Columns / Vector<double>.Count;
        values.Vectors.CopyTo(v[(Ghosts * width)..]);
        Extrapolate(v, width);

        var unitCost = Vector.Create(_economics.UnitCost);
        var cap = Vector.Create(_economics.MaxRate ?? double.MaxValue);
        var halfCost = _economics.AdjustmentCost / 2;
        var inverseCost = 1 / _economics.AdjustmentCost;
        var fastest = Vector<double>.Zero;
        for (var row = 0; row < values.Rows; row++)
        {
            var density = Vector.Create(_grid.InverseGaps[row]);
            var wear = Vector.Create(_economics.Depreciation * _grid.Levels[row]);
            for (var i = row * width; i < (row + 1) * width; i++)
            {
                var at = i + (Ghosts * width);
                var up1 = v[at + width];
                var up2 = v[at + (2 * width)];
                var up3 = v[at + (3 * width)];
                var down1 = v[at - width];
                var down2 = v[at - (2 * width)];
                var down3 = v[at - (3 * width)];
                var slope =
                    (((up1 - down1) * 0.75) - ((up2 - down2) * 0.15) + ((up3 - down3) * (1.0 / 60)))
                    * density;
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
                result[i] =
                    avoided[i]
                    - (wear * slope)
                    + (rate * (surplus - (rate * halfCost)))
                    + (speed * damping);
                marginals[i] = slope;
                fastest = Vector.MaxNative(fastest, speed);
            }
        }

        var speedLimit = 0.0;
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            speedLimit = Math.Max(speedLimit, fastest[lane]);
        }

        return speedLimit;
    }

    /// <summary>
    /// H never leaves through either end, so neither needs a boundary condition: polynomials fill
    /// the rows outside.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Extrapolate(Span<Vector<double>> v, int width)
    {
        for (var i = (Ghosts * width) - 1; i >= 0; i--)
        {
            v[i] =
                ((v[i + width] - v[i + (4 * width)]) * 5)
                + ((v[i + (3 * width)] - v[i + (2 * width)]) * 10)
                + v[i + (5 * width)];
        }

        for (var i = v.Length - (Ghosts * width); i < v.Length; i++)
        {
            v[i] =
                ((v[i - width] + v[i - (3 * width)]) * 4)
                - (v[i - (2 * width)] * 6)
                - v[i - (4 * width)];
        }
    }
}
