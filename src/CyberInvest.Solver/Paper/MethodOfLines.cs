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
    // Stored times. They are closer together near the horizon, where V changes fastest.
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
        var width = grid.Intensities.Length;
        var terminalValues = grid.Levels.Select(model.Economics.TerminalValue);
        _values = [.. terminalValues.SelectMany(value => Enumerable.Repeat(value, width))];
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
                var until = Math.Min(target, now + StableStep());
                Step(until - now);
                now = until;
            }

            PolicyTable.StoreSlice(_values, values, slice);
            PolicyTable.StoreSlice(_marginals, marginals, slice);
            progress?.Invoke(now / horizon);
        }

        return new PolicyTable(
            new Axis(yearsLeft),
            new Axis(_grid.Levels),
            new Axis(_grid.Intensities),
            values,
            marginals
        );
    }

    private double StableStep()
    {
        var step = StepTimesSpeed / Speed();
        var work = _values.Length * _model.Economics.HorizonYears / step;
        if (double.IsNaN(work) || work >= WorkLimit)
        {
            throw PaperGrid.Refusal(
                $"the intensity or the level moves too fast for it,",
                $"and would need too many time steps"
            );
        }

        return step;
    }

    /// <summary>A bound on how fast any pattern on the grid can change, per year.</summary>
    private double Speed()
    {
        var (attacks, _, economics) = _model;
        var bottom = _grid.Intensities[0];
        var top = _grid.Intensities[^1];
        var highestRate = economics.BestRate(TensorPrimitives.Max<double>(_marginals));
        var levelSpeed = highestRate + (economics.Depreciation * PaperGrid.TopLevel);
        var decaySpeed =
            attacks.Decay * Math.Max(top - attacks.Baseline, attacks.Baseline - bottom);
        var jumpSpeed = 2 * top;
        return decaySpeed + jumpSpeed + (levelSpeed / PaperGrid.LevelStep);
    }

    /// <summary>Expects, and leaves, the derivatives of the current values.</summary>
    private void Step(double years)
    {
        TensorPrimitives.MultiplyAdd<double>(_change, years / 6, _values, _next);
        AddStage(years * 0.5, weight: years * (1.0 / 3));
        AddStage(years * 0.5, weight: years * (1.0 / 3));
        AddStage(years, weight: years * (1.0 / 6));

        _next.CopyTo(_values, 0);
        Differentiate(_values);
    }

    /// <summary>One Runge-Kutta stage, some years ahead along the last stage's slope.</summary>
    private void AddStage(double years, double weight)
    {
        TensorPrimitives.MultiplyAdd<double>(_change, years, _values, _stage);
        Differentiate(_stage);
        TensorPrimitives.MultiplyAdd<double>(_change, weight, _next, _next);
    }

    /// <summary>Sets V_h, and the change in V for each year further from the horizon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate(double[] values)
    {
        var (baseline, decay, jump) = _model.Attacks;
        var levels = _grid.Levels;
        var intensities = _grid.Intensities;
        var width = intensities.Length;
        var nodesPerJump = (int)Math.Min(jump, width);

        var economics = _model.Economics;
        var unitCost = economics.UnitCost;
        var adjustmentCost = economics.AdjustmentCost;
        var response = 1 / adjustmentCost;
        var rateLimit = economics.RateLimit;
        for (var m = 0; m < levels.Length; m++)
        {
            var below = Math.Max(m - 1, 0);
            var above = Math.Min(m + 1, levels.Length - 1);
            var perLevel = 1 / (levels[above] - levels[below]);
            var wear = economics.Depreciation * levels[m];
            var avoided = _model.AvoidedLossPerAttack(levels[m]);

            var row = values.AsSpan(m * width, width);
            var rowAbove = values.AsSpan(above * width, width);
            var rowBelow = values.AsSpan(below * width, width);
            var marginals = _marginals.AsSpan(m * width, width);
            var change = _change.AsSpan(m * width, width);
            TensorPrimitives.Subtract<double>(rowAbove, rowBelow, marginals);
            for (var n = 0; n < width; n++)
            {
                var marginal = marginals[n] * perLevel;
                marginals[n] = marginal;

                var rate = double.ClampNative((marginal - unitCost) * response, 0, rateLimit);
                var afterAttack = row[Math.Min(n + nodesPerJump, width - 1)];
                var fromDecay = decay * (baseline - intensities[n]) * SlopeInIntensity(row, n);
                var fromAttacks = intensities[n] * (afterAttack - row[n] + avoided);
                var fromInvesting = rate * (marginal - unitCost - (adjustmentCost * rate / 2));
                change[n] = fromDecay - (wear * marginal) + fromAttacks + fromInvesting;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SlopeInIntensity(Span<double> row, int n)
    {
        if (n == 0)
        {
            return row[1] - row[0];
        }

        if (n == row.Length - 1)
        {
            return row[n] - row[n - 1];
        }

        return (row[n + 1] - row[n - 1]) / 2;
    }
}
