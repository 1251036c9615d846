namespace CyberInvest.Solver;

/// <summary>
/// Compares two policies of one model as users would query them, between the nodes, so
/// interpolation error counts too.
/// </summary>
internal static class ErrorEstimate
{
    /// <summary>
    /// With U = √h the true rate at level zero grows without bound toward the horizon, so this last
    /// share of it is not compared.
    /// </summary>
    public const double LastShareOfHorizon = 0.02;

    // About 2,000 states. V is nearly straight in λ, which therefore needs the fewest.
    private const int TimeCount = 14;
    private const int IntensityCount = 6;
    private const int LevelCount = 24;

    // Above 1, this moves the times back toward the start, which users ask about most.
    private const double TimeSpacing = 1.5;

    // A figure near zero is measured against these shares of an ordinary one, instead of itself.
    private const double SmallValueShare = 0.01;
    private const double SmallRateShare = 0.2;

    // How much higher those floors are where U's slope alone drives a little investment.
    private const double NearZeroValueFactor = 100;
    private const double NearZeroRateFactor = 10;

    /// <summary>The worst differences, as shares of the finer policy's figures.</summary>
    public static SolveError Between(Policy rough, Policy fine, Domain domain)
    {
        var model = fine.Model;
        var horizon = model.Economics.HorizonYears;
        var range = domain.Range;
        var lowLevel = domain.HalvingLevel / 10;

        var times = Times(horizon);
        var intensityScale = model.Attacks.Baseline + model.Attacks.Jump;
        var intensities = LogSpaced(
            range.MinIntensity,
            range.MaxIntensity,
            intensityScale,
            IntensityCount
        );
        var levels = LogSpaced(0, range.MaxLevel, lowLevel, LevelCount);

        var ordinary = model.OrdinaryIntensity;
        var smallValue = SmallValueShare * fine.Value(time: 0, ordinary, domain.HalvingLevel);
        var highestRate = times.Max(time => fine.Rate(time, ordinary, level: 0));
        var smallRate = Math.Max(SmallRateShare * highestRate, domain.HalvingLevel / horizon);

        // Near level zero, a little is invested just for U's infinite slope. Where U is a trifle
        // beside the losses, resolving that would cost more than all the rest.
        var lowWorth = model.Economics.TerminalValue(lowLevel);
        var isTerminalValueTrifling = lowWorth > 0 && lowWorth < smallValue;

        var worst = default(SolveError);
        foreach (var state in TableState.AllOf(times, intensities, levels))
        {
            var fineRate = state.Rate(fine);
            var valueFloor = smallValue;
            var rateFloor = smallRate;
            if (isTerminalValueTrifling && state.Level < lowLevel && fineRate < smallRate)
            {
                valueFloor *= NearZeroValueFactor;
                rateFloor *= NearZeroRateFactor;
            }

            var valueGap = RelativeGap(state.Value(rough), state.Value(fine), valueFloor);
            var rateGap = RelativeGap(state.Rate(rough), fineRate, rateFloor);
            worst = new SolveError(Math.Max(worst.Value, valueGap), Math.Max(worst.Rate, rateGap));
        }

        return worst;
    }

    /// <summary>
    /// The difference as a share of the finer figure, or of a floor if that is larger.
    /// </summary>
    public static double RelativeGap(double rough, double fine, double floor) =>
        rough == fine ? 0 : Math.Abs(rough - fine) / Math.Max(fine, floor);

    /// <summary>Closer together toward the horizon, where V changes fastest.</summary>
    private static double[] Times(double horizon)
    {
        var times = new double[TimeCount];
        for (var i = 0; i < times.Length; i++)
        {
            var progress = Math.Pow(i / (TimeCount - 1.0), TimeSpacing);
            times[i] = horizon * (1 - Math.Pow(LastShareOfHorizon, progress));
        }

        return times;
    }

    /// <summary>Evenly spaced in ln(1 + (x − from)/scale).</summary>
    private static double[] LogSpaced(double from, double to, double scale, int count)
    {
        var growth = 1 + ((to - from) / scale);
        var points = new double[count];
        for (var i = 0; i < count; i++)
        {
            points[i] = from + (scale * (Math.Pow(growth, i / (count - 1.0)) - 1));
        }

        return points;
    }
}
