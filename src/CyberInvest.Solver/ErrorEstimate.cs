namespace CyberInvest.Solver;

/// <summary>
/// Compares two policies of one model as users would query them, between the nodes, so
/// interpolation error counts too.
/// </summary>
internal static class ErrorEstimate
{
    private const int Times = 14;
    private const int Intensities = 6;
    private const int Levels = 24;

    // With U = √h the true rate at level zero grows without bound toward the horizon, so its last
    // days are not compared.
    private const double LastShareOfHorizon = 0.02;

    /// <summary>
    /// The worst differences. Figures near zero are measured against a share of their ordinary size
    /// instead of themselves.
    /// </summary>
    public static SolveError Between(Policy rough, Policy fine, Domain domain)
    {
        var (attacks, _, economics) = fine.Model;
        var horizon = economics.HorizonYears;
        var range = domain.Range;
        var lowLevel = domain.HalvingLevel / 10;
        var times = Enumerable
            .Range(0, Times)
            .Select(i =>
                horizon * (1 - Math.Pow(LastShareOfHorizon, Math.Pow(i / (Times - 1.0), 1.5)))
            )
            .ToArray();
        var intensities = Spread(
            range.MinIntensity,
            range.MaxIntensity,
            attacks.Baseline + attacks.Jump,
            Intensities
        );
        var levels = Spread(0, range.MaxLevel, lowLevel, Levels);

        var ordinary = attacks.ExpectedIntensity(attacks.Initial, horizon);
        var smallValue = 0.01 * fine.Value(0, ordinary, domain.HalvingLevel);
        var smallRate = Math.Max(
            0.2 * times.Max(time => fine.Rate(time, ordinary, 0)),
            domain.HalvingLevel / horizon
        );

        // Near level zero, a little is invested just for U's infinite slope. Where U is a trifle
        // beside the losses, resolving that sliver would cost more than all the rest, so its errors
        // are measured against the ordinary sizes in full.
        var sliver =
            economics.TerminalValue(lowLevel) is > 0 and var worth && worth < smallValue
                ? lowLevel
                : 0;
        var value = 0.0;
        var rate = 0.0;
        foreach (
            var (time, intensity) in times.SelectMany(time =>
                intensities.Select(intensity => (time, intensity))
            )
        )
        {
            foreach (var level in levels)
            {
                var fineRate = fine.Rate(time, intensity, level);
                var (valueFloor, rateFloor) =
                    level < sliver && fineRate < smallRate
                        ? (100 * smallValue, 10 * smallRate)
                        : (smallValue, smallRate);
                value = Math.Max(
                    value,
                    Gap(
                        rough.Value(time, intensity, level),
                        fine.Value(time, intensity, level),
                        valueFloor
                    )
                );
                rate = Math.Max(rate, Gap(rough.Rate(time, intensity, level), fineRate, rateFloor));
            }
        }

        return new(value, rate);
    }

    private static double Gap(double rough, double fine, double floor) =>
        rough == fine ? 0 : Math.Abs(rough - fine) / Math.Max(fine, floor);

    private static double[] Spread(double from, double to, double scale, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                    from + (scale * (Math.Pow(1 + ((to - from) / scale), i / (count - 1.0)) - 1))
                ),
        ];
}
