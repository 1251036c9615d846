using CyberInvest.Analysis;

namespace CyberInvest.Cli.Evaluating;

/// <summary>All that <c>evaluate</c> reports.</summary>
/// <param name="Evaluation">The strategies side by side.</param>
/// <param name="Premia">Premia by starting level.</param>
/// <param name="Cap">What the cap costs, if there is one.</param>
/// <param name="Curves">The gains from other starts, if they were asked for.</param>
internal sealed record Findings(
    Evaluation Evaluation,
    IReadOnlyList<LevelPremium> Premia,
    CapCost? Cap,
    IReadOnlyList<GainCurve> Curves
)
{
    public static IReadOnlyList<int> Confidences { get; } = [95, 99];

    /// <summary>The strategies that gain curves measure the policy against.</summary>
    public static IReadOnlyList<Strategy> Rivals { get; } =
    [Strategy.Constant, Strategy.PoissonBaseline, Strategy.PoissonMean, Strategy.FixedSchedule];

    public static Findings Of(Evaluation evaluation, bool withCurves)
    {
        var policy = evaluation.Comparison.Policy;
        var start = evaluation.Comparison.Start;
        return new(
            evaluation,
            evaluation.PremiaByLevel(),
            CapCost.Of(evaluation.Comparison),
            !withCurves
                ? []
                :
                [
                    new(
                        "level",
                        [
                            .. GainCurves
                                .ByLevel(policy, start)
                                .Select(point => (point.Start.Level, point)),
                        ]
                    ),
                    new(
                        "intensity",
                        [
                            .. GainCurves
                                .ByIntensity(policy, start)
                                .Select(point => (point.Start.Intensity, point)),
                        ]
                    ),
                    new(
                        "time",
                        [.. GainCurves.ByTime(policy, start).Select(point => (point.Time, point))]
                    ),
                ]
        );
    }
}

/// <summary>The comparison at several values of one part of the starting state.</summary>
internal sealed record GainCurve(
    string Axis,
    IReadOnlyList<(double At, Comparison Comparison)> Points
);
