namespace CyberInvest.Reporting;

/// <summary>A stretch of an axis.</summary>
internal readonly record struct AxisRange(double From, double To)
{
    public double Length => To - From;
}

/// <summary>A function of both axes, shown by colour.</summary>
internal sealed record Surface(string Name, Func<double, double, double> At);

/// <summary>One pair of axes, and what is drawn on them.</summary>
/// <param name="YTitle">What the vertical axis shows, with its unit.</param>
/// <param name="XTitle">
/// What the horizontal axis shows; null when it is dates, placed by <see cref="OnDates"/>.
/// </param>
/// <param name="Series">The lines, dots and bars.</param>
internal sealed record Plot(string YTitle, string? XTitle, params IEnumerable<Series> Series)
{
    // Enough for a curve to look smooth at half the page's width.
    private const int UsualSamples = 49;

    public AxisRange? XRange { get; init; }

    public AxisRange? YRange { get; init; }

    /// <summary>Stretches of the horizontal axis to shade.</summary>
    public IEnumerable<AxisRange> Bands { get; init; } = [];

    /// <summary>It needs both ranges.</summary>
    public Surface? Surface { get; init; }

    public bool IsPercent { get; init; }

    /// <summary>
    /// Each step up the vertical axis is a factor of ten. Every Y must be above zero.
    /// </summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>Low and wide, for stacking over one time axis.</summary>
    public bool IsStrip { get; init; }

    public bool IsDated => XTitle is null;

    /// <summary>Evenly spaced points of a function, both ends included.</summary>
    public static PlotPoint[] Sample(
        double from,
        double to,
        Func<double, double> function,
        int count = UsualSamples
    )
    {
        var points = new PlotPoint[count];
        for (var i = 0; i < count; i++)
        {
            var x = from + ((to - from) * i / (count - 1));
            points[i] = new PlotPoint(x, function(x));
        }

        return points;
    }

    public static double OnDates(DateTimeOffset time) => time.ToUnixTimeMilliseconds();
}
