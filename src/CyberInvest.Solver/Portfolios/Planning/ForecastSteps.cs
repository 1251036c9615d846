using System.Buffers;
using System.Runtime.CompilerServices;
using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>
/// The exact mean forecast over steps of 2ⁿ years, from milliseconds to years. Any length is a sum
/// of such steps, so one set serves every grid and every start of a process.
/// </summary>
/// <remarks>
/// It works on the excess of the excitation over its long-run mean, which obeys y′ = Ay. A step is
/// a matrix with a row for each term. The row holds what one unit of that term brings: the change
/// in every term, each threat's attacks, and the sum of those attacks' times since the step began.
/// </remarks>
internal sealed class ForecastSteps
{
    /// <summary>The longest step is 2² years, and no cell may be longer.</summary>
    public const int LongestPower = 2;

    // Half a millisecond. What is left of a length below this is dropped.
    private const int ShortestPower = -36;

    // With ‖A‖h under 2⁻¹⁰, this many terms of the series leave less than a double's rounding.
    private const int SeriesTerms = 5;
    private const int HalvingsBelowNormOfOne = 10;

    // Building takes time cubic in the terms, and ranges plan one process hundreds of times.
    private static readonly ConditionalWeakTable<HawkesProcess, ForecastSteps> Built = [];

    private readonly HawkesProcess _process;
    private readonly double[][] _steps = new double[LongestPower - ShortestPower + 1][];

    private ForecastSteps(HawkesProcess process)
    {
        _process = process;
        Terms = process.Terms.Length;
        Threats = process.Threats.Length;

        var norm = process.Terms.Max(term => term.Decay) + process.Terms.Sum(term => term.Jump);
        var first = Math.Min(ShortestPower, -Math.ILogB(norm) - 1 - HalvingsBelowNormOfOne);
        var step = BySeries(Math.ScaleB(1, first));
        for (var power = first; power <= LongestPower; power++)
        {
            if (power > first)
            {
                step = Doubled(step, Math.ScaleB(1, power - 1));
            }

            if (power >= ShortestPower)
            {
                _steps[power - ShortestPower] = step;
            }
        }
    }

    public int Terms { get; }

    public int Threats { get; }

    /// <summary>The length of a step's rows.</summary>
    public int Width => Terms + (2 * Threats);

    public static ForecastSteps Of(HawkesProcess process) =>
        Built.GetValue(process, key => new ForecastSteps(key));

    /// <summary>How far an excitation is above its long-run mean, by term.</summary>
    public double[] Excess(SmallVector excitation)
    {
        var excess = new double[Terms];
        for (var i = 0; i < Terms; i++)
        {
            var term = _process.Terms[i];
            var fromAttacks = term.Followers * _process.LongRunRates[term.Source];
            excess[i] = excitation[i] - _process.QuietExcitation[i] - fromAttacks;
        }

        return excess;
    }

    /// <summary>
    /// Moves an excess through some years. Each threat's attacks beyond its long-run mean are added
    /// to <paramref name="early"/> and <paramref name="late"/>, each attack being shared between
    /// the two by how near it is to that end.
    /// </summary>
    public void Advance(Span<double> excess, double years, Span<double> early, Span<double> late)
    {
        Span<double> brought = stackalloc double[Width];
        var elapsed = 0.0;
        while (Math.ILogB(years - elapsed) >= ShortestPower)
        {
            var power = Math.ILogB(years - elapsed);
            brought.Clear();
            Rows.AddWeighted(brought, excess, _steps[power - ShortestPower]);
            Rows.AddScaled(excess, 1, brought[..Terms]);
            for (var threat = 0; threat < Threats; threat++)
            {
                var attacks = brought[Terms + threat];
                var lateShare = (brought[Terms + Threats + threat] + (elapsed * attacks)) / years;
                early[threat] += attacks - lateShare;
                late[threat] += lateShare;
            }

            elapsed += Math.ScaleB(1, power);
        }
    }

    /// <summary>
    /// The transpose of <see cref="Advance"/>. Given what the early and the late attacks are worth,
    /// it turns the worth of each term at the end of the years into its worth at their start. Each
    /// matrix has a row for a term or a threat, and any one number of columns.
    /// </summary>
    public void CarryBack(double[] worth, double years, double[] early, double[] late)
    {
        var columns = worth.Length / Terms;
        var pool = ArrayPool<double>.Shared;
        var rented = pool.Rent(Width * columns);
        var ofBrought = rented.AsSpan(0, Width * columns);
        var left = (long)Math.ScaleB(years, -ShortestPower);
        while (left > 0)
        {
            var index = (int)long.TrailingZeroCount(left);
            left -= 1L << index;
            var elapsed = Math.ScaleB(left, ShortestPower);

            worth.CopyTo(ofBrought);
            for (var i = 0; i < early.Length; i++)
            {
                var perYearLater = (late[i] - early[i]) / years;
                ofBrought[worth.Length + i] = early[i] + (elapsed * perYearLater);
                ofBrought[worth.Length + early.Length + i] = perYearLater;
            }

            for (var term = 0; term < Terms; term++)
            {
                var brought = _steps[index].Row(term, Width);
                Rows.AddWeighted(worth.Row(term, columns), brought, ofBrought);
            }
        }

        pool.Return(rented);
    }

    /// <summary>The Taylor series of a step so short that no term changes much.</summary>
    private double[] BySeries(double years)
    {
        var step = new double[Terms * Width];
        for (var source = 0; source < Terms; source++)
        {
            var row = step.Row(source, Width);

            // (Ah)ⁿ/n!, applied to one unit of the source.
            var power = new double[Terms];
            power[source] = 1;
            for (var n = 0; n < SeriesTerms; n++)
            {
                var intensities = _process.Intensities(SmallVector.Of(power));
                for (var threat = 0; threat < Threats; threat++)
                {
                    row[Terms + threat] += intensities[threat] * years / (n + 1);
                    row[Terms + Threats + threat] += intensities[threat] * years * years / (n + 2);
                }

                for (var i = 0; i < Terms; i++)
                {
                    var term = _process.Terms[i];
                    var slope = (term.Jump * intensities[term.Source]) - (term.Decay * power[i]);
                    power[i] = slope * years / (n + 1);
                    row[i] += power[i];
                }
            }
        }

        return step;
    }

    /// <summary>A step of some years, taken twice.</summary>
    private double[] Doubled(double[] step, double years)
    {
        var doubled = new double[step.Length];
        for (var source = 0; source < Terms; source++)
        {
            var first = step.Row(source, Width);
            var both = doubled.Row(source, Width);

            // The second half starts from the unit itself and the changes that the first brought.
            first.CopyTo(both);
            Rows.AddWeighted(both, first[..Terms], step);
            Rows.AddScaled(both[(Terms + Threats)..], years, both.Slice(Terms, Threats));
            Rows.AddScaled(both, 1, first);
        }

        return doubled;
    }
}
