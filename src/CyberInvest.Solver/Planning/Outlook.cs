using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>A quadrature point within a cell.</summary>
/// <param name="FromCellStart">What the time since the cell began does to the level.</param>
/// <param name="Attacks">The expected attacks that the point stands for.</param>
internal readonly record struct Exposure(LevelStep FromCellStart, double Attacks);

/// <summary>
/// The horizon cut into cells, with the attacks expected in each. Cells shrink toward both ends,
/// where rates change fastest.
/// </summary>
internal sealed class Outlook
{
    public const int DefaultCells = 384;

    private const int ExposuresPerCell = 2;

    private readonly Exposure[] _exposures;

    public Outlook(InvestmentModel model, double intensity, int cells = DefaultCells)
    {
        Model = model;
        Intensity = intensity;
        Times = new double[cells + 1];
        Cells = new LevelStep[cells];
        _exposures = new Exposure[ExposuresPerCell * cells];
        for (var cell = 0; cell < cells; cell++)
        {
            Times[cell + 1] = EdgeTime(share: (cell + 1.0) / cells);
            Cells[cell] = StepOver(Times[cell + 1] - Times[cell]);
            SetExposures(cell);
        }
    }

    public InvestmentModel Model { get; }

    /// <summary>λ at the start.</summary>
    public double Intensity { get; }

    /// <summary>The cells' edges, from 0 to the horizon.</summary>
    public double[] Times { get; }

    public LevelStep[] Cells { get; }

    public ReadOnlySpan<Exposure> Exposures(int cell) =>
        _exposures.AsSpan(ExposuresPerCell * cell, ExposuresPerCell);

    public int CellAt(double time)
    {
        var found = Array.BinarySearch(Times, time);
        var lastEdgeNotAfter = found < 0 ? ~found - 1 : found;
        return Math.Clamp(lastEdgeNotAfter, 0, Cells.Length - 1);
    }

    /// <summary>E[λ] at a time in the horizon.</summary>
    public double ExpectedIntensity(double time) =>
        Model.Attacks.ExpectedIntensity(Intensity, time);

    /// <summary>The same horizon as seen by someone who takes attacks to come steadily.</summary>
    public Outlook Steady(double rate)
    {
        var steady = new AttackProcess(Baseline: rate, Decay: 1, Jump: 0);
        return new Outlook(Model with { Attacks = steady }, rate, Cells.Length);
    }

    /// <summary>The smootherstep polynomial, which is flat at both ends.</summary>
    private double EdgeTime(double share)
    {
        var cubic = Model.Economics.HorizonYears * share * share * share;
        return cubic * (10 + (share * ((6 * share) - 15)));
    }

    private LevelStep StepOver(double years) => LevelStep.Over(years, Model.Economics.Depreciation);

    /// <summary>
    /// Two Gauss points share the cell's exact count, so a burst that fades within the cell is
    /// still counted in full.
    /// </summary>
    private void SetExposures(int cell)
    {
        var attacks = Model.Attacks;
        var years = Cells[cell].Years;
        var early = years * (1 - Math.Sqrt(1.0 / 3)) / 2;
        var late = years - early;

        var opening = ExpectedIntensity(Times[cell]);
        var earlyIntensity = attacks.ExpectedIntensity(opening, early);
        var lateIntensity = attacks.ExpectedIntensity(opening, late);
        var scale = attacks.ExpectedAttacks(opening, years) / (earlyIntensity + lateIntensity);

        var first = ExposuresPerCell * cell;
        _exposures[first] = new Exposure(StepOver(early), earlyIntensity * scale);
        _exposures[first + 1] = new Exposure(StepOver(late), lateIntensity * scale);
    }
}
