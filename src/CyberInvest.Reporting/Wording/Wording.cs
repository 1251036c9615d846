using CyberInvest.Agent;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Reporting;

/// <summary>
/// Recommendations and alerts as sentences that a person can act on. They hold no text from a log.
/// </summary>
internal static class Wording
{
    /// <param name="recommendation">What to put in words.</param>
    /// <param name="previousRate">The rate last shown for this entity, if any.</param>
    /// <param name="model">The model in force.</param>
    public static string Of(
        Recommendation recommendation,
        double? previousRate,
        InvestmentModel model
    ) =>
        (recommendation.Cause == Cause.Period ? "new planning period: " : "")
        + $"spend {Rate(recommendation.Rate, model)} ({PerDay(recommendation.Rate, model.Economics.Unit)})"
        + (previousRate is { } previous ? $", {Change(previous, recommendation.Rate)}" : "")
        + $"; attacks at {Normal(recommendation.Intensity, model)}; breach chance {Figures.Percent(recommendation.BreachProbability)}"
        + (recommendation.OutOfRange ? "; OUT OF RANGE" : "");

    public static string Of(Alert alert, InvestmentModel model)
    {
        var length = Durations.Describe(alert.Time - alert.Since);
        var attacks = Figures.Count(alert.Attacks, "attack");
        var expected = Figures.Rounded(alert.ExpectedAttacks, 2);
        var seen =
            alert.Time > alert.Since
                ? $"{attacks} in {length}, where {expected} would be normal"
                : $"{attacks} at once";
        var spend =
            $"spend {Rate(alert.Rate, model)}, {Change(alert.RateBefore, alert.Rate)}{(alert.RateBefore > 0 ? " since it began" : "")}";
        return (alert.Kind, alert.State) switch
        {
            (AlertKind.Cluster, AlertState.Opened) =>
                $"cluster: {seen}; attacks at {Normal(alert.Intensity, model)}, a height reached {HowOften(alert.TimesPerYear)}; {spend}",
            (AlertKind.Cluster, _) =>
                $"cluster over after {length}: {attacks}, peaking at {Normal(alert.PeakIntensity ?? 0, model)}; "
                    + $"spend {Rate(alert.Rate, model)}",
            (AlertKind.Silence, AlertState.Opened) =>
                $"silence: no attack for {length}, where {expected} were expected. Check the feed and its filters; "
                    + "until then the recommended spend may be too low",
            (AlertKind.Silence, _) => $"silence over after {length}: attacks are arriving again",
            (_, AlertState.Opened) =>
                $"drift: attacks no longer fit the model: {seen}. Run `cyberinvest fit` on recent logs and solve again",
            _ => $"drift over after {length}: attacks fit the model again",
        };
    }

    public static string Lateness(Recommendation recommendation) =>
        $"a record came {Durations.Describe(recommendation.Time - recommendation.CauseTime)} late. "
        + "Late records count at their faded weight and past advice stands, so the figures can differ from a replay's. "
        + "For history use `replay` or --stop-at-end; for a slow feed raise --grace; and check --zone.";

    public static string Rate(double rate, InvestmentModel model) =>
        $"{Figures.Money(rate, model.Economics.Unit)}/yr";

    public static string Normal(double intensity, InvestmentModel model) =>
        $"{Figures.Rounded(intensity / model.Attacks.LongRunMean, 2)}× normal";

    public static string HowOften(double timesPerYear) =>
        timesPerYear switch
        {
            >= 0.95 => $"about {Figures.Rounded(timesPerYear, 2)} times a year",
            >= 0.001 => $"about once in {Figures.Rounded(1 / timesPerYear, 2)} years",
            _ => "less than once in 1,000 years",
        };

    private static string Change(double from, double to) =>
        from <= 0 ? (to > 0 ? "up from nothing" : "unchanged")
        : Math.Abs((to / from) - 1) < 0.005 ? "unchanged"
        : $"{(to > from ? "up" : "down")} {Math.Abs((to / from) - 1) * 100:N0}%";

    /// <summary>
    /// A day's share reads better in the plain currency: 222 $ rather than 0.222 k$.
    /// </summary>
    private static string PerDay(double rate, string unit) =>
        unit is ['k' or 'K' or 'M', '$' or '€' or '£' or '¥']
            ? $"{Figures.Money(rate / Years.Days * (unit[0] == 'M' ? 1e6 : 1e3), unit[1..])}/day"
            : $"{Figures.Money(rate / Years.Days, unit)}/day";
}
