namespace CyberInvest.Solver;

/// <summary>
/// The states a policy vouches for. Its table reaches further, to keep the edges' error out.
/// </summary>
internal readonly record struct PolicyRange(
    double MinIntensity,
    double MaxIntensity,
    double MaxLevel
)
{
    // An intensity that has faded to the baseline may be rounded to just below it.
    private const double RoundingAllowance = 1e-9;

    public bool Covers(double intensity, double level) =>
        intensity >= MinIntensity * (1 - RoundingAllowance)
        && intensity <= MaxIntensity
        && level >= 0
        && level <= MaxLevel;
}
