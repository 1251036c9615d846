using System.Globalization;
using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Reporting;

/// <summary>
/// One model's money and time, in the words and on the axes that the whole report shares.
/// </summary>
internal sealed class Phrases(InvestmentModel model)
{
    private readonly double _horizon = model.Economics.HorizonYears;

    private readonly (string Name, double PerYear) _clock = model.Economics.HorizonYears switch
    {
        < 0.25 => ("Days", Years.Days),
        <= 3 => ("Months", 12),
        _ => ("Years", 1),
    };

    public string Unit { get; } = SafeText.Line(model.Economics.Unit);

    /// <summary>What follows "the next" or "in the": "year", "6 months", "5 years".</summary>
    public string Horizon => _horizon == 1 ? "year" : Length(_horizon);

    public string TimeAxis => $"{_clock.Name} into the plan";

    public string LevelAxis => $"Security level ({Unit})";

    public string RateAxis => $"Investment ({Unit} a year)";

    public string ValueAxis => $"Net benefit still to come ({Unit})";

    public static string IntensityAxis => "Attack rate (a year)";

    /// <summary>The axis of the whole horizon.</summary>
    public (double From, double To) TimeRange => (0, OnAxis(_horizon));

    /// <summary>Three digits, however large: the inputs are never better than that.</summary>
    public static string About(double amount) => Figures.Rounded(Significant.Round(amount, 3));

    /// <summary>An amount and its unit stay on one line.</summary>
    public string Money(double amount) => $"{About(amount)}\u00a0{Unit}";

    public string Rate(double rate) => $"{Money(rate)} a year";

    public string Length(double years) =>
        _clock.Name == "Months" && years >= 1.0 / 12
            ? $"{Math.Round(12 * years, 1)}\u00a0month{(Math.Round(12 * years, 1) == 1 ? "" : "s")}"
            : Span(years);

    public static string Span(double years) =>
        years < 1
            ? Durations.Describe(Years.ToSpan(years))
            : $"{years:#,0.#} year{(Math.Round(years, 1) == 1 ? "" : "s")}";

    /// <summary>
    /// Writes a table's amounts to the same decimals, so that its columns line up.
    /// </summary>
    public static Func<double, string> Alike(IEnumerable<double> amounts)
    {
        // Four digits of the largest, and up to two more where the smallest would otherwise lose
        // its size.
        int[] sizes =
        [
            .. amounts
                .Where(amount => amount > 0)
                .Select(amount => (int)Math.Floor(Math.Log10(amount)))
                .DefaultIfEmpty(3),
        ];
        var decimals = Math.Max(0, Math.Clamp(1 - sizes.Min(), 3 - sizes.Max(), 5 - sizes.Max()));
        return decimals > 9
            ? About
            : amount => amount.ToString($"N{decimals}", CultureInfo.InvariantCulture);
    }

    public double OnAxis(double years) => years * _clock.PerYear;

    public double InYears(double onAxis) => onAxis / _clock.PerYear;

    /// <summary>
    /// A function of time. It stops just short of the horizon, where the rate from level zero has
    /// no limit.
    /// </summary>
    public (double X, double Y)[] OverTime(Func<double, double> figure, int count = 61) =>
        Plot.Sample(0, OnAxis(0.975 * _horizon), x => figure(InYears(x)), count);

    public Plot AgainstTime(string measure, params IEnumerable<Line> lines) =>
        new(measure, TimeAxis, lines) { XRange = TimeRange };
}
