using CyberInvest.Solver;
using CyberInvest.Text;
using static CyberInvest.Reporting.Parts;

namespace CyberInvest.Reporting;

/// <summary>
/// The solution itself: the policy z*(t, λ, h) and the value V(t, λ, h), then how they differ from
/// simpler ones.
/// </summary>
internal static class TechnicalSection
{
    private delegate double Reading(Policy policy, double time, double intensity, double level);

    public static Section Of(Study study) =>
        new(
            "technical",
            "For the technical reader",
            [
                Paragraph(
                    "The plan is a rule z*(t, λ, h): it gives the rate of investment at any time t, attack rate λ and security level h. "
                        + "V(t, λ, h) is the net benefit still to come from following it. Attacks are a Hawkes process; the schedules that plan for a "
                        + "steady rate are the best policies for a Poisson process."
                ),
                .. Charts(
                    study,
                    "policy",
                    "The policy",
                    study.Say.RateAxis,
                    study.Say.Rate,
                    (policy, t, rate, h) => policy.Rate(t, rate, h)
                ),
                .. Charts(
                    study,
                    "value",
                    "The value",
                    study.Say.ValueAxis,
                    study.Say.Money,
                    (policy, t, rate, h) => policy.Value(t, rate, h)
                ),
                .. GainCharts.Of(study),
            ]
        );

    /// <summary>
    /// A round level, well beyond where the plan leads and within the policy's range.
    /// </summary>
    public static double TopLevel(Study study)
    {
        var most = study.Policy.Range.MaxLevel;
        return RoundDown(
            Math.Min(
                most,
                Math.Max(
                    2 * study.Course.Levels.Max(),
                    Math.Min(2 / study.Model.Breach.A, most / 5)
                )
            )
        );
    }

    private static IEnumerable<Html> Charts(
        Study study,
        string id,
        string title,
        string measure,
        Func<double, string> words,
        Reading read
    )
    {
        var (say, policy, (intensity, level), top) = (
            study.Say,
            study.Policy,
            (study.Start.Intensity, study.Start.Level),
            TopLevel(study)
        );
        var attacks = study.Model.Attacks;
        var half = study.Model.Economics.HorizonYears / 2;
        var severe = RoundDown(
            Math.Min(
                policy.Range.MaxIntensity,
                3
                    * Math.Max(
                        Math.Max(intensity, study.Comparison.MeanRate),
                        Math.Sqrt(attacks.IntensityVariance(intensity, 2 * half))
                    )
            )
        );
        Plot Map(string upward, double from, double to, Func<double, double, double> at) =>
            say.AgainstTime(upward) with
            {
                YRange = (from, to),
                Surface = new(measure, (x, y) => at(say.InYears(x), y)),
            };
        var opening = words(read(policy, 0, intensity, level));
        var byLevel = Map(say.LevelAxis, 0, top, (time, h) => read(policy, time, intensity, h));
        var byIntensity = Map(
            Phrases.IntensityAxis,
            policy.Range.MinIntensity,
            severe,
            (time, rate) => read(policy, time, rate, level)
        );
        yield return Figure(
            $"{id}-surface",
            $"{title} at every state",
            $"It opens at {opening}. It would be {words(read(policy, 0, intensity, top))} at a level of {say.Money(top)}"
                + (
                    study.HasClusters
                        ? $", and {words(read(policy, 0, severe, level))} at {Figures.Rounded(severe)} attacks a year."
                        : "."
                ),
            study.HasClusters ? Plots(byLevel, byIntensity) : Plots(byLevel),
            Note("In each map, the quantity that has no axis keeps its starting value.")
        );

        // Where nothing is invested, the rest would be flat lines.
        if (!SummarySection.Invests(study))
        {
            yield break;
        }

        (double Level, Tone Tone)[] slices =
        [
            (0, Tone.Light),
            (top / 4, Tone.Plan),
            (top, Tone.Dark),
        ];
        yield return Figure(
            $"{id}-slices",
            $"{title} over time",
            $"With the starting state unchanged, it goes from {opening} at first "
                + $"to {words(read(policy, half, intensity, level))} half way.",
            Plots(
                say.AgainstTime(
                    measure,
                    slices.Select(slice => new Line(
                        $"Level {say.Money(slice.Level)}",
                        slice.Tone,
                        say.OverTime(time => read(policy, time, intensity, slice.Level))
                    ))
                )
            )
        );

        if (study.SteadyPolicies.Count > 0)
        {
            yield return AgainstSteady(study, id, title, measure, words, read);
        }
    }

    private static Html AgainstSteady(
        Study study,
        string id,
        string title,
        string measure,
        Func<double, string> words,
        Reading read
    )
    {
        var say = study.Say;
        var level = study.Start.Level;

        // A Poisson policy for a lower rate covers fewer levels, and beyond them gives only its
        // edge value.
        var top = Math.Min(
            TopLevel(study),
            study.SteadyPolicies.Min(steady => steady.Policy.Range.MaxLevel)
        );
        static string Name(string process, SteadyPolicy steady) =>
            $"{process} at {Figures.Rounded(steady.AttackRate)}";
        IEnumerable<Line> Lines(Func<Policy, double, (double, double)[]> points) =>
            study.SteadyPolicies.SelectMany(steady =>
                new[]
                {
                    new Line(
                        Name("Hawkes", steady),
                        steady.Strategy.Colour(),
                        points(study.Policy, steady.AttackRate)
                    ),
                    new Line(
                        Name("Poisson", steady),
                        steady.Strategy.Colour(),
                        points(steady.Policy, steady.AttackRate),
                        Stroke.Dashed
                    ),
                }
            );
        return Figure(
            $"{id}-poisson",
            $"{title} with clusters (Hawkes) and without (Poisson)",
            string.Join(
                ' ',
                study.SteadyPolicies.Select(steady =>
                    $"At {Figures.Rounded(steady.AttackRate)} attacks a year it opens at "
                    + $"{words(read(study.Policy, 0, steady.AttackRate, level))} "
                    + $"with clusters, and {Phrases.About(read(steady.Policy, 0, steady.AttackRate, level))} without."
                )
            ),
            Plots(
                say.AgainstTime(
                    measure,
                    Lines((policy, rate) => say.OverTime(time => read(policy, time, rate, level)))
                ),
                new(
                    measure,
                    $"Security level at the start ({say.Unit})",
                    Lines((policy, rate) => Plot.Sample(0, top, h => read(policy, 0, rate, h)))
                )
            )
        );
    }

    private static double RoundDown(double value)
    {
        var decade = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return decade
            * (
                value < 2 * decade ? Math.Floor(5 * value / decade) / 5 : Math.Floor(value / decade)
            );
    }
}
