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
    public static IReadOnlyList<Resolution> Refinements { get; } =
    [
        new(12, 1, 4, 20),
        new(16, 1.5, 6, 30),
        new(20, 2.25, 10, 70),
        new(24, 3.4, 14, 150),
        new(32, 5, 22, 300),
        new(40, 7.5, 32, 600),
    ];

    public LevelGrid LevelGrid(Domain domain, double scale) =>
        new(
            scale,
            domain.TopLevel,
            (int)(
                LevelDensity
                * (10 + (4.5 * Math.Log(1 + (domain.TopLevel / scale))) + (1.5 * domain.Steepness))
            )
        );

    /// <summary>
    /// The levels to store: one set for all times, dense above the breach function's scale and
    /// sparser down to the finest.
    /// </summary>
    public double[] StoredLevels(Domain domain, double finestScale)
    {
        var broad = LevelGrid(domain, domain.LevelScale).Levels[1] / domain.LevelScale / 1.2;
        var fine = 0.22 / LevelDensity;
        List<double> levels = [0];
        while (levels[^1] < domain.Range.MaxLevel)
        {
            levels.Add(
                levels[^1]
                    + Math.Min(
                        broad * (levels[^1] + domain.LevelScale),
                        fine * (levels[^1] + finestScale)
                    )
            );
        }

        return [.. levels];
    }
}
