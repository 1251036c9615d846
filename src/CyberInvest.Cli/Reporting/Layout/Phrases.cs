using System.Globalization;
using CyberInvest.Cli.Hosting;
using CyberInvest.Cli.Output;
using CyberInvest.Model;

namespace CyberInvest.Cli.Reporting;

/// <summary>One model's money and time, in the words and on the axes that the whole report shares.</summary>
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

    /// <summary>An amount and its unit stay on one line.</summary>
    public string Money(double amount) => $"{Figures.Rounded(amount)}\u00a0{Unit}";

    public string Rate(double rate) => $"{Money(rate)} a year";

    public string Length(double years) => _clock.Name == "Months" && years >= 1.0 / 12
        ? $"{Math.Round(12 * years, 1)}\u00a0month{(Math.Round(12 * years, 1) == 1 ? "" : "s")}"
        : Span(years);

    public static string Span(double years) =>
        years < 1 ? Durations.Describe(Years.ToSpan(years)) : $"{years:#,0.#} year{(Math.Round(years, 1) == 1 ? "" : "s")}";

    /// <summary>Writes a table's amounts to the same decimals, which give its largest four digits, so that columns line up.</summary>
    public static Func<double, string> Alike(double largest) =>
        (largest > 0 ? Math.Max(0, 3 - (int)Math.Floor(Math.Log10(largest))) : 0) is <= 9 and var decimals
            ? amount => amount.ToString($"N{decimals}", CultureInfo.InvariantCulture)
            : amount => Figures.Rounded(amount);

    public double OnAxis(double years) => years * _clock.PerYear;

    public double InYears(double onAxis) => onAxis / _clock.PerYear;

    /// <summary>A function of time. It stops just short of the horizon, where the rate from level zero has no limit.</summary>
    public (double X, double Y)[] OverTime(Func<double, double> figure, int count = 61) =>
        Plot.Sample(0, OnAxis(0.975 * _horizon), x => figure(InYears(x)), count);

    public Plot AgainstTime(string measure, params IEnumerable<Line> lines) => new(measure, TimeAxis, lines) { XRange = TimeRange };
}
