namespace CyberInvest.Solver;

/// <summary>Security levels spaced evenly in x = ln(1 + h/scale).</summary>
internal sealed class LevelGrid
{
    private readonly double _spacing;

    public LevelGrid(double scale, double top, int count)
    {
        Scale = scale;
        _spacing = Math.Log(1 + (top / scale)) / (count - 1);
        Levels = [.. Enumerable.Range(0, count).Select(i => scale * (Math.Exp(i * _spacing) - 1))];
        InverseGaps = [.. Levels.Select(level => 1 / ((level + scale) * _spacing))];
    }

    public double Scale { get; }

    public double[] Levels { get; }

    /// <summary>Nodes per unit of level, at each node.</summary>
    public double[] InverseGaps { get; }

    /// <summary>Where a level lies, counted in nodes from the first.</summary>
    public double NodeIndexOf(double level) => Math.Log(1 + (level / Scale)) / _spacing;
}
