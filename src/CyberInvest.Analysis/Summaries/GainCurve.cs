using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>The comparison from one value of the part of the start that varies.</summary>
internal sealed record GainCurvePoint(double At, Comparison Comparison);

/// <summary>The comparison at several values of one part of the starting state.</summary>
/// <param name="Axis">The part that varies, by the name that outputs give it.</param>
/// <param name="Points">In rising order.</param>
internal sealed record GainCurve(string Axis, IReadOnlyList<GainCurvePoint> Points)
{
    /// <summary>The strategies that the curves measure the policy against.</summary>
    public static IReadOnlyList<Strategy> Rivals { get; } =
    [Strategy.Constant, Strategy.PoissonBaseline, Strategy.PoissonMean, Strategy.FixedSchedule];

    public static IReadOnlyList<GainCurve> AllFrom(Comparison origin) =>
        [ByLevel(origin), ByIntensity(origin), ByTime(origin, origin.Start.Level)];

    public static GainCurve ByLevel(Comparison origin)
    {
        var points = GainCurves
            .ByLevel(origin.Policy, origin.Start)
            .Select(comparison => new GainCurvePoint(comparison.Start.Level, comparison));
        return new GainCurve("level", [.. points]);
    }

    public static GainCurve ByIntensity(Comparison origin)
    {
        var points = GainCurves
            .ByIntensity(origin.Policy, origin.Start)
            .Select(comparison => new GainCurvePoint(comparison.Start.Intensity, comparison));
        return new GainCurve("intensity", [.. points]);
    }

    public static GainCurve ByTime(Comparison origin, double level)
    {
        var start = new Position(origin.Start.Intensity, level);
        var points = GainCurves
            .ByTime(origin.Policy, start)
            .Select(comparison => new GainCurvePoint(comparison.Time, comparison));
        return new GainCurve("time", [.. points]);
    }
}
