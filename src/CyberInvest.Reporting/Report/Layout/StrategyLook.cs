using CyberInvest.Analysis;

namespace CyberInvest.Reporting;

/// <summary>A strategy has one name and one colour throughout the report.</summary>
internal static class StrategyLook
{
    public static string Title(this Strategy strategy) => Of(strategy).Title;

    public static Tone Colour(this Strategy strategy) => Of(strategy).Tone;

    public static Line Line(
        this Strategy strategy,
        IEnumerable<(double X, double Y)> points,
        Stroke stroke = Stroke.Solid
    ) => new(strategy.Title(), strategy.Colour(), points, stroke);

    private static (string Title, Tone Tone) Of(Strategy strategy) =>
        strategy switch
        {
            Strategy.None => ("No investment", Tone.None),
            Strategy.Constant => ("Flat budget", Tone.Constant),
            Strategy.PoissonBaseline => ("Quiet-rate schedule", Tone.Quiet),
            Strategy.PoissonMean => ("Average-rate schedule", Tone.Average),
            Strategy.FixedSchedule => ("Best fixed schedule", Tone.Dark),
            _ => ("Recommended plan", Tone.Plan),
        };
}
