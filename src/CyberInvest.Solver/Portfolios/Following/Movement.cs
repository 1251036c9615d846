namespace CyberInvest.Solver;

/// <summary>
/// Names the parts of a row of numbers that says how much a change in the state can move a
/// <see cref="LinearRule"/>. They share one row so that one pass adds them all up.
/// </summary>
internal readonly ref struct Movement(Span<double> row)
{
    private readonly Span<double> _row = row;

    /// <summary>By control, in its rate.</summary>
    public Span<double> Rates => _row[..Controls];

    /// <summary>By control, as a share of the distance over which its losses bend.</summary>
    public Span<double> Distances => _row.Slice(Controls, Controls);

    /// <summary>In the markup that would use up the budget, as a share of it.</summary>
    public ref double Markup => ref _row[^1];

    private int Controls => _row.Length / 2;

    public static int Width(int controls) => (2 * controls) + 1;
}
