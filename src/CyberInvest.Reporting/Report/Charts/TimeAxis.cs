using CyberInvest.Model;

namespace CyberInvest.Reporting;

/// <summary>The axis of one horizon, in days, months or years as suits its length.</summary>
internal sealed class TimeAxis
{
    public const int MonthsPerYear = 12;

    // Each unit is used where the horizon is at least three of them.
    private const double ShortestInMonths = 0.25;
    private const double LongestInMonths = 3;

    // Curves stop just short of the horizon, where the rate from level zero has no limit.
    private const double ShareSampled = 0.975;
    private const int Samples = 61;

    private readonly double _horizonYears;
    private readonly double _unitsPerYear;

    public TimeAxis(double horizonYears)
    {
        _horizonYears = horizonYears;
        if (horizonYears < ShortestInMonths)
        {
            Title = "Days into the plan";
            _unitsPerYear = Years.Days;
        }
        else if (horizonYears <= LongestInMonths)
        {
            Title = "Months into the plan";
            _unitsPerYear = MonthsPerYear;
        }
        else
        {
            Title = "Years into the plan";
            _unitsPerYear = 1;
        }
    }

    public string Title { get; }

    public bool IsInMonths => _unitsPerYear == MonthsPerYear;

    public double FromYears(double years) => years * _unitsPerYear;

    public double ToYears(double x) => x / _unitsPerYear;

    /// <summary>The points of a function of the time in years.</summary>
    public PlotPoint[] Sample(Func<double, double> function)
    {
        var end = FromYears(ShareSampled * _horizonYears);
        return Plot.Sample(0, end, x => function(ToYears(x)), Samples);
    }

    /// <summary>A plot over the whole horizon.</summary>
    public Plot PlotOf(string yTitle, params IEnumerable<Series> series) =>
        new(yTitle, Title, series) { XRange = new AxisRange(0, FromYears(_horizonYears)) };
}
