using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>What some years at a constant rate do to the level.</summary>
internal readonly record struct Carry(double Years, double Kept, double Bought)
{
    public static Carry Over(double years, Economics economics) =>
        new(years, economics.LevelAfter(1, 0, years), economics.LevelAfter(0, 1, years));

    public double Level(double level, double rate) => (Kept * level) + (Bought * rate);
}

/// <summary>
/// A quadrature point: the way to it from the start of its cell, and the expected attacks that it
/// stands for.
/// </summary>
internal readonly record struct Exposure(Carry Carry, double Attacks);

/// <summary>
/// The horizon cut into cells, with the attacks expected in each. Cells shrink toward both ends,
/// where rates change fastest.
/// </summary>
internal sealed class Outlook
{
    public const int DefaultCells = 384;

    private readonly Exposure[] _exposures;

    public Outlook(InvestmentModel model, double intensity, int cells = DefaultCells)
    {
        var (attacks, _, economics) = Model = model;
        Intensity = intensity;
        Times = new double[cells + 1];
        Cells = new Carry[cells];
        _exposures = new Exposure[2 * cells];
        for (var cell = 0; cell < cells; cell++)
        {
            var share = (cell + 1.0) / cells;
            Times[cell + 1] =
                economics.HorizonYears
                * share
                * share
                * share
                * (10 + (share * ((6 * share) - 15)));
            var years = Times[cell + 1] - Times[cell];
            var opening = attacks.ExpectedIntensity(intensity, Times[cell]);
            Cells[cell] = Carry.Over(years, economics);

            // Two Gauss points share the cell's exact count, so a burst that fades within the cell
            // is still counted in full.
            var early = years * (1 - Math.Sqrt(1.0 / 3)) / 2;
            var first = attacks.ExpectedIntensity(opening, early);
            var second = attacks.ExpectedIntensity(opening, years - early);
            var scale = attacks.ExpectedAttacks(opening, years) / (first + second);
            _exposures[2 * cell] = new(Carry.Over(early, economics), first * scale);
            _exposures[(2 * cell) + 1] = new(Carry.Over(years - early, economics), second * scale);
        }
    }

    public InvestmentModel Model { get; }

    /// <summary>λ at the start.</summary>
    public double Intensity { get; }

    /// <summary>The cells' edges, from 0 to the horizon.</summary>
    public double[] Times { get; }

    public Carry[] Cells { get; }

    public ReadOnlySpan<Exposure> Exposures(int cell) => _exposures.AsSpan(2 * cell, 2);

    public int CellAt(double time)
    {
        var found = Array.BinarySearch(Times, time);
        return Math.Clamp(found < 0 ? ~found - 1 : found, 0, Cells.Length - 1);
    }

    /// <summary>The same horizon as seen by someone who takes attacks to come steadily.</summary>
    public Outlook Steady(double rate) =>
        new(Model with { Attacks = new(rate, Decay: 1, Jump: 0) }, rate, Cells.Length);
}
