using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>V over one level grid and all intensities, stepped away from the horizon.</summary>
internal sealed class ValueSurface
{
    // Third-order Runge-Kutta with fifth-order upwind slopes is stable up to 1.43 nodes a step.
    public const double NodesPerStep = 1.2;
    private const double StabilityLimit = 1.43;

    private readonly LevelTerms _terms;
    private readonly Sheet _atStart;
    private readonly Sheet _atMiddle;
    private readonly Sheet _atEnd;
    private readonly Sheet _stage;
    private readonly Sheet _flowed;
    private readonly Sheet _force;

    public ValueSurface(
        InvestmentModel model,
        LevelGrid grid,
        double[] intensities,
        Action<Sheet> fill
    )
    {
        Sheet Blank() => new(grid.Levels.Length, intensities.Length);
        (Grid, Values, _terms) = (grid, Blank(), new(model, grid, intensities));
        (_atStart, _atMiddle, _atEnd, _stage, _flowed, _force) = (
            Blank(),
            Blank(),
            Blank(),
            Blank(),
            Blank(),
            Blank()
        );
        fill(Values);
        Speed = _terms.Evaluate(Values, _atStart);
    }

    public LevelGrid Grid { get; }

    public Sheet Values { get; }

    /// <summary>V_h. Valid at the start and after a step that was taken.</summary>
    public Sheet MarginalValues => _terms.MarginalValues;

    /// <summary>The most nodes a year that H crosses.</summary>
    public double Speed { get; private set; }

    /// <summary>
    /// Takes one step, unless H sped up so much within it that it would be unstable.
    /// </summary>
    public bool TryStep(StepMatrices step, double length)
    {
        _stage.SetProduct(Values, step.HalfFlow, plus: null);
        _stage.SetProduct(_atStart, step.HalfForce, plus: _stage);
        _terms.Evaluate(_stage, _atMiddle);

        _flowed.SetProduct(Values, step.Flow, plus: null);
        _force.SetSum(2, _atMiddle, -1, _atStart);
        _stage.SetProduct(_force, step.Force, plus: _flowed);
        if (_terms.Evaluate(_stage, _atEnd) * length > StabilityLimit)
        {
            return false;
        }

        Values.SetProduct(_atStart, step.AtStart, plus: _flowed);
        Values.SetProduct(_atMiddle, step.AtMiddle, plus: Values);
        Values.SetProduct(_atEnd, step.AtEnd, plus: Values);
        Speed = _terms.Evaluate(Values, _atStart);
        return true;
    }
}
