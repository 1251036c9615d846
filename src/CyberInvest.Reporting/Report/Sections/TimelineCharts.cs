using System.Globalization;
using CyberInvest.Agent;
using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Text;
using static CyberInvest.Reporting.Parts;

namespace CyberInvest.Reporting;

/// <summary>
/// Attacks, their rate, investment and the level, over one time axis. A simulated history is shown
/// without dates.
/// </summary>
internal sealed class TimelineCharts(Study study, Timeline timeline)
{
    private const int ClustersShown = 5;

    // More than this would be only a stripy background.
    private const int ClustersShaded = 30;

    private readonly Phrases _say = study.Say;
    private readonly AgentOptions _options = study.History.Fleet.Options;
    private readonly TimeSpan _length = new(timeline.End - timeline.Start);

    private string? Across => study.History.IsSimulated ? _say.TimeAxis : null;

    public Html[] All() => [Attacks(), Intensity(), Investment(), Level(), Clusters()];

    private Html Attacks()
    {
        var attacks = study.Model.Attacks;
        var expected = Plot.Sample(0, Years.Of(_length), years =>
            attacks.ExpectedAttacks(attacks.Initial, years)
        );
        return Figure(
            "attacks",
            "Attacks",
            $"{Figures.Count((long)timeline.Count.Last, "attack")} came in {Durations.Describe(_length)}, "
                + $"{Figures.Rounded(timeline.Count.Last / expected[^1].Y, 2)} times what the model expects."
                + timeline.Clusters.Count switch
                {
                    0 => "",
                    <= ClustersShaded => " Clusters are shaded.",
                    _ => $" The {ClustersShaded} sharpest clusters are shaded.",
                },
            Strip(
                "Attacks so far",
                new("Attacks", Tone.Attack, Points(timeline.Count)),
                new(
                    "Expected",
                    Tone.None,
                    expected.Select(point =>
                        (X(timeline.Start + Years.ToSpan(point.X).Ticks), point.Y)
                    ),
                    Stroke.Dashed
                )
            )
        );
    }

    private Html Intensity()
    {
        var (when, peak) = timeline.Intensity.Peak;
        Line[] Guide(string name, Tone tone, double? level) =>
            level is { } y
                ? [new(name, tone, [(X(timeline.Start), y), (X(timeline.End), y)], Stroke.Dashed)]
                : [];
        var alerts =
            timeline.Clusters.Count > 0
                ? Figures.Count(timeline.Clusters.Count, "cluster alert")
                : "no alert";
        var beyond = study.Policy.Range.MaxIntensity;
        return Figure(
            "intensity",
            "The attack rate",
            !study.HasClusters
                ? "In this model one attack says nothing of the next: "
                    + $"the rate settles at {Figures.Rounded(study.Model.Attacks.Baseline)} a year."
                : $"Each attack makes more of them likely for a while. "
                    + $"The rate peaked at {Wording.Normal(peak, study.Model)} ({Moment(when)}), "
                    + $"and would have set off {alerts}.",
            Strip(
                Phrases.IntensityAxis,
                [
                    new("Attack rate", Tone.Attack, Points(timeline.Intensity)),
                    .. Guide("Alert threshold", Tone.Dark, timeline.Threshold),
                    .. Guide("Normal", Tone.None, study.Model.Attacks.LongRunMean),
                    .. Guide(
                        "End of the policy's range",
                        Tone.Quiet,
                        peak > beyond ? beyond : null
                    ),
                ]
            )
        );
    }

    private Html Investment()
    {
        // A schedule ignores the attacks, so following it needs none.
        var steady = study
            .SteadyPolicies.Select(plan =>
                (
                    plan.Strategy,
                    Path: new Timeline(
                        plan.Policy,
                        _options with
                        {
                            Spend = SpendMode.Assumed,
                        },
                        [],
                        timeline.Start,
                        timeline.End
                    )
                )
            )
            .ToList();
        var ((when, peak), horizon) = (timeline.Rate.Peak, study.Model.Economics.HorizonYears);
        var total =
            _options.Spend == SpendMode.Reported
                ? $"You reported spending {_say.Money(timeline.Spend)}"
                : $"The plan invests {_say.Money(timeline.Spend)} in all";
        return Figure(
            "investment",
            "Investment",
            total
                + (
                    steady is [.., { Strategy: Strategy.PoissonMean, Path: var average }]
                        ? $", against {_say.Money(average.Spend)} on the average-rate schedule"
                        : ""
                )
                + (peak > 0 ? $". The advice peaks at {_say.Rate(peak)} ({Moment(when)})." : "."),
            Strip(
                _say.RateAxis,
                [
                    Strategy.Optimal.Line(Points(timeline.Rate)),
                    .. steady.Select(plan =>
                        plan.Strategy.Line(Points(plan.Path.Rate), Stroke.Dashed)
                    ),
                ]
            ),
            _options.Horizon == HorizonMode.Rolling
                    ? Note(
                        $"Here the plan always looks {_say.Length(horizon)} ahead, so it does not tail off."
                    )
                : Years.Of(_length) > horizon
                    ? Note($"A new plan starts every {_say.Horizon}, from the level reached.")
                : Html.None
        );
    }

    private Html Level()
    {
        var first = study.Model.Economics.InitialLevel;
        var last = timeline.Level.Last;
        string Chance(double level) => Figures.Percent(study.Model.Breach.Probability(level));
        return Figure(
            "level",
            "The security level",
            $"The level ends at {_say.Money(last)}, where {Chance(last)} of attacks succeed. At the start {Chance(first)} did.",
            Strip(_say.LevelAxis, new Line("Security level", Tone.Plan, Points(timeline.Level)))
        );
    }

    private Html Clusters()
    {
        var worst = timeline.Sharpest(ClustersShown).ToList();
        string Lasted(Alert cluster) =>
            Durations.Describe(cluster.Time - cluster.Since)
            + (timeline.EndsInCluster && cluster == timeline.Clusters[^1] ? " so far" : "");
        return worst.Count == 0
            ? Html.None
            : Figure(
                "clusters",
                worst.Count < timeline.Clusters.Count ? "The sharpest clusters" : "The clusters",
                $"The sharpest brought {Figures.Count(worst[0].Attacks, "attack")} in {Lasted(worst[0])}, where "
                    + $"{Figures.Rounded(worst[0].ExpectedAttacks, 2)} would be normal.",
                Table(
                    ["Began", "Lasted", "Attacks", "Peak rate"],
                    worst.Select(cluster => new Row(
                        Moment(cluster.Since.UtcTicks),
                        Lasted(cluster),
                        $"{cluster.Attacks:N0}",
                        Wording.Normal(cluster.PeakIntensity ?? 0, study.Model)
                    ))
                )
            );
    }

    private Html Strip(string measure, params Line[] lines) =>
        Plots(
            new Plot(measure, Across, lines)
            {
                IsStrip = true,
                XRange = (X(timeline.Start), X(timeline.End)),
                Bands = timeline.Bands(ClustersShaded).Select(band => (X(band.From), X(band.To))),
            }
        );

    private IEnumerable<(double X, double Y)> Points(Trace trace) =>
        trace.Points.Select(point => (X(point.Time), point.Value));

    private double X(long ticks) =>
        study.History.IsSimulated
            ? _say.OnAxis((ticks - timeline.Start) / Years.Ticks)
            : Plot.OnDates(Utc.Time(ticks));

    private string Moment(long ticks) =>
        study.History.IsSimulated
            ? $"day {new TimeSpan(ticks - timeline.Start).Days + 1:N0}"
            : Utc.Time(ticks)
                .ToString(
                    _length.TotalDays > 60 ? "d MMM yyyy" : "d MMM yyyy, HH:mm",
                    CultureInfo.InvariantCulture
                );
}
