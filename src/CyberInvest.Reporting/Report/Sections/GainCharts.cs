using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Text;
using static CyberInvest.Reporting.Parts;

namespace CyberInvest.Reporting;

/// <summary>
/// The plan's lead over simpler strategies, as a share of their net benefit, from other starting
/// states.
/// </summary>
internal static class GainCharts
{
    private const string Measure = "The plan's gain";

    public static IEnumerable<Html> Of(Study study)
    {
        var say = study.Say;
        var policy = study.Policy;
        var start = study.Start;
        if (
            !SummarySection.Invests(study)
            || study.Comparison.GainOver(Strategy.Constant) is not { } overConstant
        )
        {
            yield break;
        }

        var byLevel = GainCurves.ByLevel(policy, start);
        Plot ByLevel(params Strategy[] rivals) =>
            Against(
                $"Security level at the start ({say.Unit})",
                byLevel,
                state => state.Level,
                rivals
            );
        var overTime = GainCurves
            .RoundLevels(policy, 0, 0.5, 2)
            .Zip([Tone.Light, Tone.Plan, Tone.Dark], (level, tone) =>
                new Line(
                    $"Level {say.Money(level)}",
                    tone,
                    GainCurves
                        .ByTime(policy, new Position(start.Intensity, level))
                        .Select(later => (say.OnAxis(later.Time), Gain(later, Strategy.Constant)))
                )
            );
        yield return Figure(
            "gain-constant",
            "The gain over a flat budget",
            $"It is {Figures.Percent(overConstant)} from the starting state"
                + (
                    byLevel[^1].GainOver(Strategy.Constant) is { } high
                        ? $", and {Figures.Percent(high)} from a level of {say.Money(byLevel[^1].Start.Level)}."
                        : "."
                ),
            Plots(
                ByLevel(Strategy.Constant),
                say.AgainstTime($"{Measure}, starting later", overTime) with
                {
                    IsPercent = true,
                }
            )
        );

        if (
            study.HasClusters
            && study.Comparison.GainOver(Strategy.PoissonBaseline) is { } quiet
            && study.Comparison.GainOver(Strategy.PoissonMean) is { } mean
        )
        {
            Strategy[] rivals = [Strategy.PoissonBaseline, Strategy.PoissonMean];
            yield return Figure(
                "gain-poisson",
                "The gain over schedules that ignore clusters",
                $"It is {Figures.Percent(quiet)} over planning for the quiet rate, "
                    + $"and {Figures.Percent(mean)} over planning for the average rate.",
                Plots(
                    ByLevel(rivals),
                    Against(
                        "Attack rate at the start (a year)",
                        GainCurves.ByIntensity(policy, start),
                        state => state.Intensity,
                        rivals
                    )
                )
            );
        }
    }

    private static Plot Against(
        string across,
        IReadOnlyList<Comparison> comparisons,
        Func<Position, double> x,
        Strategy[] rivals
    ) =>
        new(
            Measure,
            across,
            rivals.Select(rival =>
                rival.Line(
                    comparisons.Select(comparison => (x(comparison.Start), Gain(comparison, rival)))
                )
            )
        )
        {
            IsPercent = true,
        };

    private static double Gain(Comparison comparison, Strategy rival) =>
        100 * comparison.GainOver(rival) ?? double.NaN;
}
