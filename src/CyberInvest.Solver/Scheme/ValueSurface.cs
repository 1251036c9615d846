using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>V over one level grid and all intensities, stepped away from the horizon.</summary>
internal sealed class ValueSurface
{
    // Third-order Runge-Kutta with fifth-order upwind slopes is stable up to 1.43 nodes a step.
    public const double NodesPerStep = 1.2;
    private const double StabilityLimit = 1.43;

    private readonly LevelTerms _terms;

    // The level terms at the three stages of a step, and room to work in.
    private readonly PaddedMatrix _atStart;
    private readonly PaddedMatrix _atMiddle;
    private readonly PaddedMatrix _atEnd;
    private readonly PaddedMatrix _stage;
    private readonly PaddedMatrix _flowed;
    private readonly PaddedMatrix _force;

    public ValueSurface(
        InvestmentModel model,
        LevelGrid grid,
        double[] intensities,
        PaddedMatrix values
    )
    {
        Grid = grid;
        Values = values;
        _terms = new LevelTerms(model, grid, intensities);
        _atStart = Blank();
        _atMiddle = Blank();
        _atEnd = Blank();
        _stage = Blank();
        _flowed = Blank();
        _force = Blank();
        Speed = _terms.Evaluate(Values, _atStart);

        PaddedMatrix Blank() => new(values.Rows, values.Columns);
    }

    public LevelGrid Grid { get; }

    public PaddedMatrix Values { get; }

    /// <summary>V_h. Valid at the start and after a step that was taken.</summary>
    public PaddedMatrix MarginalValues => _terms.MarginalValues;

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
        var speedAtEnd = _terms.Evaluate(_stage, _atEnd);
        if (speedAtEnd * length > StabilityLimit)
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
