using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>
/// The paper's Algorithm 1: central differences, one-sided at the edges, with V held flat beyond
/// the top intensity. The paper integrates the resulting equations implicitly; short classical
/// Runge-Kutta steps give the same solution far sooner.
/// </summary>
internal sealed class MethodOfLines
{
    private const int Slices = 48;

    // The method is stable up to 2.78.
    private const double StepTimesSpeed = 2.4;

    // Cells times steps: some seconds.
    private const double WorkLimit = 4e8;

    private readonly InvestmentModel _model;
    private readonly PaperGrid _grid;
    private readonly double[] _values;
    private readonly double[] _marginals;
    private readonly double[] _stage;
    private readonly double[] _change;
    private readonly double[] _next;

    private MethodOfLines(InvestmentModel model, PaperGrid grid)
    {
        _model = model;
        _grid = grid;
        _values =
        [
            .. grid.Levels.SelectMany(level =>
                Enumerable.Repeat(model.Economics.TerminalValue(level), grid.Intensities.Length)
            ),
        ];
        _marginals = new double[_values.Length];
        _stage = new double[_values.Length];
        _change = new double[_values.Length];
        _next = new double[_values.Length];
    }

    public static PolicyTable Solve(
        InvestmentModel model,
        PaperGrid grid,
        Action<double>? progress
    ) => new MethodOfLines(model, grid).March(progress);

    private PolicyTable March(Action<double>? progress)
    {
        var horizon = _model.Economics.HorizonYears;
        var size = _values.Length;
        double[] yearsLeft =
        [
            .. Enumerable.Range(0, Slices + 1).Select(i => horizon * i * i / (Slices * Slices)),
        ];
        var values = new float[size * yearsLeft.Length];
        var marginals = new float[size * yearsLeft.Length];
        var now = 0.0;
        Differentiate(_values);
        foreach (var (slice, target) in yearsLeft.Index())
        {
            while (now < target)
            {
                var stable = StepTimesSpeed / Speed();
                if (!(size * horizon / stable < WorkLimit))
                {
                    throw PaperGrid.Refusal(
                        $"the intensity or the level moves too fast for it, and would need too many time steps"
                    );
                }

                var until = Math.Min(target, now + stable);
                Step(until - now);
                now = until;
            }

            TensorPrimitives.ConvertTruncating<double, float>(
                _values,
                values.AsSpan(slice * size, size)
            );
            TensorPrimitives.ConvertTruncating<double, float>(
                _marginals,
                marginals.AsSpan(slice * size, size)
            );
            progress?.Invoke(now / horizon);
        }

        return new(new(yearsLeft), new(_grid.Levels), new(_grid.Intensities), values, marginals);
    }

    /// <summary>A bound on how fast any pattern on the grid can change, per year.</summary>
    private double Speed()
    {
        var (attacks, _, economics) = _model;
        var bottom = _grid.Intensities[0];
        var top = _grid.Intensities[^1];
        var levelSpeed =
            economics.BestRate(TensorPrimitives.Max<double>(_marginals))
            + (economics.Depreciation * PaperGrid.TopLevel);
        return (attacks.Decay * Math.Max(top - attacks.Baseline, attacks.Baseline - bottom))
            + (2 * top)
            + (levelSpeed / PaperGrid.LevelStep);
    }

    /// <summary>Expects, and leaves, the derivatives of the current values.</summary>
    private void Step(double years)
    {
        TensorPrimitives.MultiplyAdd<double>(_change, years / 6, _values, _next);
        foreach (
            var (reach, weight) in (ReadOnlySpan<(double, double)>)
                [(0.5, 1.0 / 3), (0.5, 1.0 / 3), (1, 1.0 / 6)]
        )
        {
            TensorPrimitives.MultiplyAdd<double>(_change, years * reach, _values, _stage);
            Differentiate(_stage);
            TensorPrimitives.MultiplyAdd<double>(_change, years * weight, _next, _next);
        }

        _next.CopyTo(_values, 0);
        Differentiate(_values);
    }

    /// <summary>Sets V_h, and the change in V for each year further from the horizon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate(double[] values)
    {
        var ((baseline, decay, jump), breach, economics) = _model;
        var levels = _grid.Levels;
        var intensities = _grid.Intensities;
        var width = _grid.Intensities.Length;
        var unitCost = economics.UnitCost;
        var rushCost = economics.AdjustmentCost;
        var cap = economics.MaxRate ?? double.MaxValue;
        var shift = (int)Math.Min(jump, width);
        var response = 1 / rushCost;
        for (var m = 0; m < levels.Length; m++)
        {
            var below = Math.Max(m - 1, 0);
            var above = Math.Min(m + 1, levels.Length - 1);
            var perLevel = 1 / (levels[above] - levels[below]);
            var wear = economics.Depreciation * levels[m];
            var avoided =
                economics.MeanLoss * (breach.Vulnerability - breach.Probability(levels[m]));
            Span<double> row = values.AsSpan(m * width, width),
                marginals = _marginals.AsSpan(m * width, width),
                change = _change.AsSpan(m * width, width);
            TensorPrimitives.Subtract<double>(
                values.AsSpan(above * width, width),
                values.AsSpan(below * width, width),
                marginals
            );
            for (var n = 0; n < width; n++)
            {
                var inLevel = marginals[n] *= perLevel;
                var inIntensity =
                    n == 0 ? row[1] - row[0]
                    : n == width - 1 ? row[n] - row[n - 1]
                    : (row[n + 1] - row[n - 1]) / 2;
                var rate = double.ClampNative((inLevel - unitCost) * response, 0, cap);
                change[n] =
                    (decay * (baseline - intensities[n]) * inIntensity)
                    - (wear * inLevel)
                    + (intensities[n] * (row[Math.Min(n + shift, width - 1)] - row[n] + avoided))
                    + (rate * (inLevel - unitCost - (rushCost * rate / 2)));
            }
        }
    }
}
