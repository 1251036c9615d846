using System.Runtime.CompilerServices;

namespace CyberInvest.Solver;

/// <summary>
/// Solves Newton's equations for all the cells in one backward pass. It carries a parabola for the
/// cost of everything after an edge, as a function of the levels there, and leaves each cell a rule
/// for how to change what it buys, given the change in the levels that it finds.
/// </summary>
/// <remarks>
/// In a cell, the purchases u solve (D + P)u = −(g + Px + ωa·dη). D is the diagonal curvature of
/// the cell's own cost, P is the parabola's, g is the gradient, and x is the change in the levels
/// that are kept. The budget's price η is eliminated apart from u, because its curvature along the
/// marginal costs a grows without bound and would drown D.
/// </remarks>
internal sealed class RiccatiSweep
{
    private readonly PlanCells _cells;
    private readonly PlanProblem _problem;
    private readonly LossCurve _losses;
    private readonly int _controls;

    // The rows of [D + P | P | g | a], which elimination turns into [I | F | k | w].
    private readonly double[] _system;
    private readonly int _width;

    private readonly double[] _ownCurvatures;
    private readonly double[] _gradient;

    // By cell: F transposed, k, w and a, and then Fᵀa.
    private readonly double[] _feedbacks;
    private readonly double[] _shifts;
    private readonly double[] _priceResponses;
    private readonly double[] _marginalCosts;
    private readonly double[] _costFeedbacks;

    // By cell, dη = (shift × step − gain × (Fᵀa)·x).
    private readonly double[] _priceShifts;
    private readonly double[] _priceGains;

    public RiccatiSweep(PlanCells cells)
    {
        _cells = cells;
        _problem = cells.Problem;
        _losses = new LossCurve(_problem);
        _controls = _problem.Controls;
        _width = (2 * _controls) + 2;
        _system = new double[_controls * _width];
        _ownCurvatures = new double[_controls];
        _gradient = new double[_controls];
        _feedbacks = new double[cells.Count * _controls * _controls];
        _shifts = new double[cells.Count * _controls];
        _priceResponses = new double[cells.Count * _controls];
        _marginalCosts = new double[cells.Count * _controls];
        _costFeedbacks = new double[cells.Count * _controls];
        _priceShifts = new double[cells.Count];
        _priceGains = new double[cells.Count];
        Slopes = new double[_controls];
        Curvatures = new double[_controls * _controls];
    }

    /// <summary>After a sweep, the gradient of the least total in the opening levels.</summary>
    public double[] Slopes { get; }

    /// <summary>After a sweep, its Hessian.</summary>
    public double[] Curvatures { get; }

    /// <summary>Twice what a full step would gain, if the parabolas were exact.</summary>
    public double Decrement { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Iterate point, Barrier barrier)
    {
        Decrement = 0;
        StartAtHorizon(point);
        AddLosses(point, _cells.Count);
        for (var cell = _cells.Count - 1; cell >= 0; cell--)
        {
            SetSystem(point, barrier, cell);
            Eliminate();
            TakeBestPurchases(cell);
            if (_problem.HasBudget)
            {
                TakeBudget(point, barrier, cell);
            }

            Depreciate(cell);
            AddLosses(point, cell);
        }
    }

    /// <summary>
    /// Sets the change in what a cell buys of each level, and returns that in the budget's price.
    /// </summary>
    /// <param name="cell">The cell.</param>
    /// <param name="step">
    /// The share of Newton's step to take. Zero gives the feedback alone.
    /// </param>
    /// <param name="kept">The change in the opening levels, less what the cell wears out.</param>
    /// <param name="purchases">The result.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Respond(int cell, double step, ReadOnlySpan<double> kept, Span<double> purchases)
    {
        purchases.Clear();
        Rows.AddScaled(purchases, -step, _shifts.Row(cell, _controls));
        for (var control = 0; control < _controls; control++)
        {
            var feedback = _feedbacks.Row((cell * _controls) + control, _controls);
            Rows.AddScaled(purchases, -kept[control], feedback);
        }

        if (!_problem.HasBudget)
        {
            return 0;
        }

        var saved = Rows.Dot(_costFeedbacks.Row(cell, _controls), kept);
        var priceChange = (step * _priceShifts[cell]) - (_priceGains[cell] * saved);
        var weight = _cells.DiscountedYears[cell];
        Rows.AddScaled(purchases, -weight * priceChange, _priceResponses.Row(cell, _controls));
        return priceChange;
    }

    private void StartAtHorizon(Iterate point)
    {
        Array.Clear(Curvatures);
        var levels = point.Levels.Row(_cells.Count, _controls);
        var discount = _cells.Discounts[^1];
        for (var control = 0; control < _controls; control++)
        {
            Slopes[control] = -discount * _problem.TerminalSlope(levels[control]);
            Curvatures[control * (_controls + 1)] =
                discount * _problem.TerminalCurvature(levels[control]);
        }
    }

    private void AddLosses(Iterate point, int edge) =>
        _losses.AddDerivatives(
            point.Levels.Row(edge, _controls),
            _cells.LossWeights.Row(edge, _problem.Threats),
            Slopes,
            Curvatures
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetSystem(Iterate point, Barrier barrier, int cell)
    {
        var weight = _cells.DiscountedYears[cell];
        var markup = 1 + point.BudgetPrices[cell];
        for (var control = 0; control < _controls; control++)
        {
            var index = (cell * _controls) + control;
            var rate = point.Rates[index];
            var haste = _problem.Hastes[control];
            var ratePerLevel = 1 / _cells.Steps[index].Bought;
            var marginalCost = 1 + (haste * rate);
            var slope = (markup * marginalCost) - (barrier.OnControl(control) / rate);
            var curvature = (markup * haste) + (point.FloorPrices[index] / rate);

            _marginalCosts[index] = marginalCost * ratePerLevel;
            _gradient[control] = (weight * slope * ratePerLevel) + Slopes[control];
            _ownCurvatures[control] = weight * curvature * ratePerLevel * ratePerLevel;

            var row = _system.Row(control, _width);
            for (var other = 0; other < _controls; other++)
            {
                row[other] = Curvatures[(control * _controls) + other];
                row[_controls + other] = row[other];
            }

            row[control] += _ownCurvatures[control];
            row[^2] = _gradient[control];
            row[^1] = _marginalCosts[index];
        }
    }

    /// <summary>Gauss-Jordan. The matrix is positive definite, so it needs no row swaps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate()
    {
        for (var pivot = 0; pivot < _controls; pivot++)
        {
            var pivotRow = _system.Row(pivot, _width);
            var inverse = 1 / pivotRow[pivot];
            var rest = pivotRow[(pivot + 1)..];
            for (var i = 0; i < rest.Length; i++)
            {
                rest[i] *= inverse;
            }

            for (var other = 0; other < _controls; other++)
            {
                var row = _system.Row(other, _width);
                if (other != pivot && row[pivot] != 0)
                {
                    Rows.AddScaled(row[(pivot + 1)..], -row[pivot], rest);
                }
            }
        }
    }

    /// <summary>
    /// Stores the cell's rule and applies it to the parabola. The new curvature is written as DF,
    /// since P − PF cancels when haste is nearly free.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeBestPurchases(int cell)
    {
        var feedbacks = _feedbacks.Row(cell, _controls * _controls);
        for (var control = 0; control < _controls; control++)
        {
            var row = _system.Row(control, _width);
            var feedback = row.Slice(_controls, _controls);
            _shifts[(cell * _controls) + control] = row[^2];
            _priceResponses[(cell * _controls) + control] = row[^1];
            Decrement += _gradient[control] * row[^2];
            Rows.AddScaled(Slopes, -_gradient[control], feedback);
            for (var other = 0; other < _controls; other++)
            {
                feedbacks[(other * _controls) + control] = feedback[other];
            }

            for (var other = 0; other <= control; other++)
            {
                var curvature = _ownCurvatures[control] * feedback[other];
                Curvatures[(control * _controls) + other] = curvature;
                Curvatures[(other * _controls) + control] = curvature;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeBudget(Iterate point, Barrier barrier, int cell)
    {
        var weight = _cells.DiscountedYears[cell];
        var price = point.BudgetPrices[cell];
        var slack = point.Slacks[cell];
        var marginalCosts = _marginalCosts.Row(cell, _controls);
        var costFeedback = _costFeedbacks.Row(cell, _controls);
        for (var control = 0; control < _controls; control++)
        {
            var feedback = _feedbacks.Row((cell * _controls) + control, _controls);
            costFeedback[control] = Rows.Dot(feedback, marginalCosts);
        }

        var costCut = Rows.Dot(marginalCosts, _shifts.Row(cell, _controls));
        var cutPerPrice = weight * Rows.Dot(marginalCosts, _priceResponses.Row(cell, _controls));
        var stiffness = slack + (price * cutPerPrice);
        var priceChange = (barrier.OnBudget - (price * (slack + costCut))) / stiffness;
        _priceShifts[cell] = priceChange;
        _priceGains[cell] = price / stiffness;

        Rows.AddScaled(Slopes, -weight * priceChange, costFeedback);
        for (var control = 0; control < _controls; control++)
        {
            var factor = weight * _priceGains[cell] * costFeedback[control];
            Rows.AddScaled(Curvatures.Row(control, _controls), factor, costFeedback);
        }

        var slackChange = (barrier.OnBudget - (slack * (price + priceChange))) / price;
        Decrement += weight * priceChange * (costCut + slackChange);
        Decrement += weight * price * slackChange * slackChange / slack;
    }

    /// <summary>Restates the parabola in the levels at the cell's start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Depreciate(int cell)
    {
        var steps = _cells.Steps.AsSpan(cell * _controls, _controls);
        for (var control = 0; control < steps.Length; control++)
        {
            Slopes[control] *= steps[control].Kept;
            var row = Curvatures.Row(control, _controls);
            for (var other = 0; other < steps.Length; other++)
            {
                row[other] *= steps[control].Kept * steps[other].Kept;
            }
        }
    }
}
