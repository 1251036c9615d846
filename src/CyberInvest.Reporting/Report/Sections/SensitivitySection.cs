using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Solver;
using static CyberInvest.Reporting.Parts;

namespace CyberInvest.Reporting;

/// <summary>How the advice moves when an input does.</summary>
internal static class SensitivitySection
{
    private const string Unsolved =
        "The model is at the edge of what the solver can do, and other values take it beyond.";

    public static Section Of(Study study)
    {
        var attacks = study.Model.Attacks;
        var wear = study.Model.Economics.Depreciation;
        var fading = !study.HasClusters
            ? Html.None
            : Varied(
                study,
                "decay",
                "If an attack's effect faded more slowly, or faster",
                [attacks.Jump + (attacks.Reversion / 2), attacks.Decay * 10 / 3],
                decay => $"the effect lasts {Phrases.Span(1 / decay)}",
                "The longer the effect lasts, the more attacks there are in all."
            );
        var wearing = Varied(
            study,
            "depreciation",
            "If defences wore out more slowly, or faster",
            [0, Math.Max(1, 2 * wear)],
            rate =>
                rate == 0 ? "defences last for ever" : $"defences last {Phrases.Span(1 / rate)}",
            "Defences wear out gradually, and that is their average life."
        );
        return new("sensitivity", "What if the inputs are wrong?", Ranking(study), fading, wearing);
    }

    private static Html Ranking(Study study)
    {
        const string Title = "Which inputs matter most";
        var say = study.Say;
        var model = study.Model;
        var change = $"{100 * Influence.UsualChange:0}%";

        // The horizon is a choice rather than an estimate, and a longer one holds more spending as
        // a matter of course.
        var ranked = Study.IfSolvable(() =>
            Influence
                .Inputs(model)
                .Where(input => input.Key != "horizon_years")
                .Select(input =>
                    (
                        Name: Inputs.Name(input),
                        Low: Moved(model, input, -1),
                        High: Moved(model, input, 1)
                    )
                )
                .Where(input => input.Low.Spend != input.High.Spend)
                .OrderByDescending(input => Math.Abs(input.High.Spend - input.Low.Spend))
                .ToList()
        );
        static string Range(double low, double high) =>
            $"{Phrases.About(low)} to {Phrases.About(high)}";
        return ranked switch
        {
            null => Figure("ranking", Title, Unsolved),
            [] => Figure(
                "ranking",
                Title,
                $"No input changes the investment when it moves by {change}."
            ),
            [var top, ..] => Figure(
                "ranking",
                Title,
                $"“{top.Name}” matters most: going from {Range(top.Low.Value, top.High.Value)}, it moves the "
                    + $"investment from {Phrases.About(top.Low.Spend)} to {say.Money(top.High.Spend)}.",
                Bars(
                    [
                        .. ranked.Select(input => new Bar(
                            input.Name,
                            input.Low.Spend,
                            input.High.Spend,
                            Range(input.Low.Spend, input.High.Spend)
                        )),
                    ],
                    origin: study.Course.Spend
                ),
                Note(
                    $"The investment of the best fixed schedule, in {say.Unit}, as each input goes from {change} below its "
                        + $"value to as far above, or less near a limit. The line marks {say.Money(study.Course.Spend)}."
                )
            ),
        };
    }

    // A schedule takes milliseconds to find, where a policy can take seconds.
    private static (double Value, double Spend) Moved(
        InvestmentModel model,
        ModelParameter input,
        int direction
    )
    {
        var value = Influence.Reachable(
            model,
            input,
            input.Get(model).GetValueOrDefault(),
            direction * Influence.UsualChange
        );
        var moved = Sweep.With(model, input, value);
        return (
            value,
            BestSchedule
                .Varying(new(moved, moved.Attacks.Initial), moved.Economics.InitialLevel)
                .Spend
        );
    }

    private static Html Varied(
        Study study,
        string key,
        string title,
        double[] others,
        Func<double, string> describe,
        string remark
    )
    {
        var say = study.Say;
        var parameter = ModelParameter.All.Single(parameter => parameter.Key == key);
        var own = parameter.Get(study.Model).GetValueOrDefault();
        var points = others
            .Where(value => value != own && Sweep.Fault(study.Model, parameter, value) is null)
            .Select(value => Study.IfSolvable(() => Sweep.At(study.Model, parameter, value)))
            .OfType<SweepPoint>()
            .ToList();
        if (points.Count == 0)
        {
            return Figure(key, title, Unsolved);
        }

        var intensity = study.Start.Intensity;
        var level = study.Start.Level;
        var cases = points
            .Select(point =>
                (
                    Name: describe(point.Value),
                    Tone: point.Value < own ? Tone.Constant : Tone.Average,
                    point.Policy
                )
            )
            .Prepend((Name: $"{describe(own)} (the model)", Tone: Tone.Plan, study.Policy))
            .ToList();
        IEnumerable<Line> Lines(Func<Solver.Policy, double, double> figure) =>
            cases.Select(one => new Line(
                char.ToUpperInvariant(one.Name[0]) + one.Name[1..],
                one.Tone,
                say.OverTime(time => figure(one.Policy, time))
            ));
        return Figure(
            key,
            title,
            points.All(point => point.Rate == study.OpeningRate)
                ? $"The opening rate stays at {say.Rate(study.OpeningRate)} "
                    + $"if {string.Join(", or if ", points.Select(point => describe(point.Value)))}."
                : $"The opening rate of {say.Rate(study.OpeningRate)} becomes "
                    + $"{string.Join(", and ", points.Select(point => $"{Phrases.About(point.Rate)} if {describe(point.Value)}"))}.",
            Plots(
                say.AgainstTime(
                    say.RateAxis,
                    Lines((policy, time) => policy.Rate(time, intensity, level))
                ),
                say.AgainstTime(
                    say.ValueAxis,
                    Lines((policy, time) => policy.Value(time, intensity, level))
                )
            ),
            Note(
                $"{remark} Each point is for someone who reaches that date still at the starting attack rate and security level."
            )
        );
    }
}
