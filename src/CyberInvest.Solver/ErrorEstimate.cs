namespace CyberInvest.Solver;

/// <summary>Compares two policies of one model as users would query them, between the nodes, so interpolation error counts too.</summary>
internal static class ErrorEstimate
{
    private const int Times = 14, Intensities = 6, Levels = 24;

    // With U = √h the true rate at level zero grows without bound toward the horizon, so its last days are not compared.
    private const double LastShareOfHorizon = 0.02;

    /// <summary>The worst differences. Figures near zero are measured against a share of their ordinary size instead of themselves.</summary>
    public static SolveError Between(Policy rough, Policy fine, PolicyRange range)
    {
        var (attacks, breach, economics) = fine.Model;
        var horizon = economics.HorizonYears;
        var ordinary = attacks.ExpectedIntensity(attacks.Initial, horizon);
        var levelScale = Math.Min(range.MaxLevel, 1 / breach.A) / 10;
        var smallValue = 0.01 * fine.Value(0, ordinary, 10 * levelScale);
        var smallRate = 0.2 * Math.Max(fine.TypicalRate, Math.Min(fine.Rate(0, range.MaxIntensity, 0), levelScale / horizon));
        var (value, rate) = (0.0, 0.0);
        foreach (var time in Enumerable.Range(0, Times).Select(i => horizon * (1 - Math.Pow(LastShareOfHorizon, Math.Pow(i / (Times - 1.0), 1.5)))))
        {
            foreach (var intensity in Spread(range.MinIntensity, range.MaxIntensity, attacks.Baseline + attacks.Jump, Intensities))
            {
                foreach (var level in Spread(0, range.MaxLevel, levelScale, Levels))
                {
                    value = Math.Max(value, Gap(rough.Value(time, intensity, level), fine.Value(time, intensity, level), smallValue));
                    rate = Math.Max(rate, Gap(rough.Rate(time, intensity, level), fine.Rate(time, intensity, level), smallRate));
                }
            }
        }

        return new(value, rate);
    }

    private static double Gap(double rough, double fine, double small) => rough == fine ? 0 : Math.Abs(rough - fine) / Math.Max(fine, small);

    private static double[] Spread(double from, double to, double scale, int count) =>
        [.. Enumerable.Range(0, count).Select(i => from + (scale * (Math.Pow(1 + ((to - from) / scale), i / (count - 1.0)) - 1)))];
}
