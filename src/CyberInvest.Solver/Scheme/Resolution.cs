namespace CyberInvest.Solver;

/// <summary>
/// How fine one solve is. Every refinement is finer in all directions, so two in a row differ by
/// all kinds of error.
/// </summary>
/// <param name="IntensityNodes">The fewest nodes in λ; a long tail gets more.</param>
/// <param name="LevelDensity">Scales the number of nodes in h.</param>
/// <param name="SlicesPerOctave">Times stored for each halving of the time left. Even.</param>
/// <param name="Contrast">See <see cref="Domain.LevelScaleBetween"/>.</param>
internal sealed record Resolution(
    int IntensityNodes,
    double LevelDensity,
    int SlicesPerOctave,
    double Contrast
)
{
    // At a level density of 1: the nodes that any grid has, and those added for each e-fold of the
    // level and of −S′.
    private const double BaseNodes = 10;
    private const double NodesPerLevelFold = 4.5;
    private const double NodesPerSteepnessFold = 1.5;

    // The table is read by cubics, which need closer nodes than the solver's own stencils.
    private const double StoredRefinement = 1.2;

    // At a level density of 1, the spacing near level zero, in e-folds.
    private const double SpacingNearZero = 0.22;

    public static IReadOnlyList<Resolution> Refinements { get; } =
    [
        new(IntensityNodes: 12, LevelDensity: 1, SlicesPerOctave: 4, Contrast: 20),
        new(IntensityNodes: 16, LevelDensity: 1.5, SlicesPerOctave: 6, Contrast: 30),
        new(IntensityNodes: 20, LevelDensity: 2.25, SlicesPerOctave: 10, Contrast: 70),
        new(IntensityNodes: 24, LevelDensity: 3.4, SlicesPerOctave: 14, Contrast: 150),
        new(IntensityNodes: 32, LevelDensity: 5, SlicesPerOctave: 22, Contrast: 300),
        new(IntensityNodes: 40, LevelDensity: 7.5, SlicesPerOctave: 32, Contrast: 600),
    ];

    public LevelGrid LevelGrid(Domain domain, double scale)
    {
        var levelFolds = Math.Log(1 + (domain.TopLevel / scale));
        var nodes =
            BaseNodes
            + (NodesPerLevelFold * levelFolds)
            + (NodesPerSteepnessFold * domain.Steepness);
        return new LevelGrid(scale, domain.TopLevel, count: (int)(LevelDensity * nodes));
    }

    /// <summary>
    /// The levels to store: one set for all times, dense above the breach function's scale and
    /// sparser down to the finest.
    /// </summary>
    public double[] StoredLevels(Domain domain, double finestScale)
    {
        var coarsestGrid = LevelGrid(domain, domain.LevelScale);
        var broadSpacing = coarsestGrid.Levels[1] / domain.LevelScale / StoredRefinement;
        var fineSpacing = SpacingNearZero / LevelDensity;
        List<double> levels = [0];
        while (levels[^1] < domain.Range.MaxLevel)
        {
            var last = levels[^1];
            var broadGap = broadSpacing * (last + domain.LevelScale);
            var fineGap = fineSpacing * (last + finestScale);
            levels.Add(last + Math.Min(broadGap, fineGap));
        }

        return [.. levels];
    }
}
