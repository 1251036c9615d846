namespace CyberInvest.Solver;

/// <summary>A point at which to compare two tables.</summary>
internal readonly record struct TableState(double Time, double Intensity, double Level)
{
    /// <summary>Every combination.</summary>
    public static IEnumerable<TableState> AllOf(
        IEnumerable<double> times,
        IEnumerable<double> intensities,
        IEnumerable<double> levels
    ) =>
        from time in times
        from intensity in intensities
        from level in levels
        select new TableState(time, intensity, level);

    public double Value(Policy policy) => policy.Value(Time, Intensity, Level);

    public double Rate(Policy policy) => policy.Rate(Time, Intensity, Level);
}
