using CyberInvest.Analysis;

namespace CyberInvest.Reporting;

/// <summary>A strategy has one name and one colour throughout the report.</summary>
internal static class StrategyStyle
{
    public static string Title(this Strategy strategy) =>
        strategy switch
        {
            Strategy.None => "No investment",
            Strategy.Constant => "Flat budget",
            Strategy.PoissonBaseline => "Quiet-rate schedule",
            Strategy.PoissonMean => "Average-rate schedule",
            Strategy.FixedSchedule => "Best fixed schedule",
            _ => "Recommended plan",
        };

    public static Tone Colour(this Strategy strategy) =>
        strategy switch
        {
            Strategy.None => Tone.None,
            Strategy.Constant => Tone.Constant,
            Strategy.PoissonBaseline => Tone.Quiet,
            Strategy.PoissonMean => Tone.Average,
            Strategy.FixedSchedule => Tone.Dark,
            _ => Tone.Plan,
        };

    public static Series ToSeries(
        this Strategy strategy,
        IEnumerable<PlotPoint> points,
        Stroke stroke = Stroke.Solid
    ) => new(strategy.Title(), strategy.Colour(), points, stroke);
}
