using System.Globalization;
using CyberInvest.Model;
using CyberInvest.Text;
using MathNet.Numerics.Distributions;

namespace CyberInvest.Analysis;

/// <summary>The reasons to doubt a fit.</summary>
internal static class FitWarnings
{
    private const int EnoughAttacks = 200;
    private const double WidestRatioInterval = 0.4;

    /// <summary>Causes come before symptoms, so the first warning is the one to act on.</summary>
    public static IReadOnlyList<Warning> For(AttackFit fit, IReadOnlyList<LoggedAttack> attacks) =>
        [
            .. new[]
            {
                OfRetries(fit, attacks),
                OfGap(fit.History),
                OfEntities(fit.History),
                OfTrend(fit),
                OfRhythm(fit),
                OfLength(fit),
                OfGrowth(fit),
                OfCoarseTimes(fit),
                OfMisfit(fit),
            }.OfType<Warning>(),
        ];

    private static Warning? OfRetries(AttackFit fit, IReadOnlyList<LoggedAttack> attacks) =>
        Retries.In(attacks, fit.History, fit.Process) is not { } retries
            ? null
            : new(
                "retries",
                $"The clusters fade in {Describe(1 / fit.Process.Decay)}"
                    + (
                        retries.HasSources
                            ? " and mostly repeat one source, so they are"
                            : ", so they are probably"
                    )
                    + " retries or repeated records, and each is counted as a new attack. "
                    + $"Fit again with --group {Durations.Format(retries.Group)}"
                    + (
                        retries.HasSources
                            ? "."
                            : ", best on an export that names each record's source."
                    )
            );

    private static Warning? OfGap(AttackHistory history)
    {
        var times = history.Times;
        var longest = Enumerable
            .Range(1, times.Length - 1)
            .Select(i => (Start: times[i - 1], Years: times[i] - times[i - 1]))
            .OrderByDescending(gap => gap.Years)
            .Take(3)
            .ToArray();
        var (start, years) = longest[0];
        return history.Count < 30 || years < history.Length / 5 || years < 8 * longest[2].Years
            ? null
            : new(
                "gap",
                $"There is no attack for {Describe(years)} after {Day(history.DateAt(start))}, {Percent(years / history.Length)} of the log. "
                    + "If logging was off, or a record is misdated, the fitted rate is too low. Fit one side of the gap with --since or --until."
            );
    }

    // Analysis of variance, with each entity's counts in parts of the log as its repeats, so that
    // clustering counts as noise.
    private static Warning? OfEntities(AttackHistory history)
    {
        const int Parts = 6;
        var entities = history.Streams.Count;
        if (entities == 1)
        {
            return null;
        }

        var mean = (double)history.Count / entities;
        var between =
            history.Streams.Sum(stream => Math.Pow(stream.Length - mean, 2)) / (entities - 1);
        var within =
            history.Streams.Average(stream =>
                history
                    .CountInParts(stream, Parts)
                    .Sum(count => Math.Pow(count - ((double)stream.Length / Parts), 2))
            )
            * Parts
            / (Parts - 1);
        var chance =
            1
            - FisherSnedecor.CDF(
                entities - 1,
                entities * (Parts - 1),
                between / Math.Max(within, mean)
            );
        return chance > 0.001 || between - within < Math.Pow(0.25 * mean, 2)
            ? null
            : new(
                "mixed_entities",
                $"The {entities} entities have from {history.Streams.Min(stream => stream.Length)} to "
                    + $"{history.Streams.Max(stream => stream.Length)} attacks each. One model gives them all one rate, and the "
                    + "difference passes for clustering. Fit entities of like size together, choosing them with --where."
            );
    }

    private static Warning? OfTrend(AttackFit fit)
    {
        if (Trend.In(fit.History, fit.Best, fit.Diagnostics) is not { } trend)
        {
            return null;
        }

        var split = Split(fit.History, trend.Date);
        return new(
            "trend",
            $"The attack rate {(trend.After > trend.Before ? "rose" : "fell")} from about {Number(trend.Before)} a year before {split} "
                + $"to {Number(trend.After)} after. The model has no trend, so the change can pass for clustering and the fitted rate is "
                + $"not today's. Fit the recent part only, for example with --since {split}, and fit again as the log grows."
        );
    }

    private static Warning? OfRhythm(AttackFit fit)
    {
        var found = Rhythm
            .In(fit.History, fit.Process)
            .Select(rhythm => $"a {rhythm.Name} rhythm (about ±{Percent(rhythm.Swing)})");
        return string.Join(" and ", found) is not { Length: > 0 } rhythms
            ? null
            : new(
                "seasonal",
                $"The attacks follow {rhythms}. The model has no calendar, so "
                    + (
                        fit.IsClustered
                            ? "busy times pass for clusters and will raise cluster alerts. Leave out scheduled scans with --where, or plan on the "
                                + "average rate, which a rhythm does not distort: set jump to 0 and baseline to the value of initial in the model file."
                            : "it plans on the average rate, which a rhythm does not distort. Leave out any scheduled scans with --where."
                    )
            );
    }

    private static Warning? OfLength(AttackFit fit)
    {
        var history = fit.History;
        var ratio = fit.Intervals.BranchingRatio;
        var cause =
            history.Length < Years.Of(TimeSpan.FromDays(6.5))
                ? $"The log covers only {Durations.Describe(history.Last - history.First)}, too little to stand for a year"
            : history.Count < EnoughAttacks
                ? $"The log has only {history.Count} attacks, and it takes a few hundred to measure clustering"
            : fit.IsClustered && ratio.High - ratio.Low > WidestRatioInterval
                ? $"The log has few clusters: anything from {Percent(ratio.Low)} to {Percent(ratio.High)} of attacks may follow another"
            : null;
        return cause is null
            ? null
            : new(
                "short",
                $"{cause}. Treat the model as a first guess, and fit again on a longer export."
            );
    }

    private static Warning? OfGrowth(AttackFit fit) =>
        !fit.IsClustered || !fit.Best.AtLimit
            ? null
            : new(
                "explosive",
                "Taken at face value, the log says that attacks multiply with little or no limit. That usually means a rising rate, or a log "
                    + $"that ends inside a burst. The fit was held to a long-run rate of {MaximumLikelihood.GrowthLimit} times the log's average, so "
                    + "do not rely on its forecast. Fit a steadier period with --since or --until, or a longer export."
            );

    private static Warning? OfCoarseTimes(AttackFit fit) =>
        !fit.IsClustered || fit.Process.Decay * Years.Of(fit.History.Step) < 1
            ? null
            : new(
                "coarse_times",
                $"Times are written in steps of {Durations.Describe(fit.History.Step)}, and the clusters are shorter than that, so decay and "
                    + "jump show the clock and not the attacks. Records may be entered in batches. "
                    + "Name a finer time with --time-field if there is one."
            );

    private static Warning? OfMisfit(AttackFit fit) =>
        !fit.Diagnostics.IsPoor && !(fit.IsClustered && fit.HeldOut is { IsPoor: true })
            ? null
            : new(
                "poor_fit",
                (
                    fit.Diagnostics.IsPoor
                        ? $"The waits between attacks differ from the model's by up to {Percent(fit.Diagnostics.Distance)}, "
                            + "more than chance allows. "
                        : "Fitted to the first part of the log, the model predicts the rest worse than a steady rate does. "
                )
                    + "The intervals are then too narrow and cluster alerts less reliable. Act on any other warning first; "
                    + "then fit one kind of attack at a time with --where, or try a longer --group."
            );

    private static string Describe(double years) => Durations.Describe(Years.ToSpan(years));

    private static string Day(DateTimeOffset time) =>
        time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    // As --since reads it: the next midnight, so that a first day's backlog is left out, or the
    // second in a log of a few days.
    private static string Split(AttackHistory history, DateTimeOffset time) =>
        history.Last - history.First > TimeSpan.FromDays(10)
            ? Day(time.Date < history.Last.Date ? time.AddDays(1) : time)
            : time.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    private static string Percent(double share) =>
        (100 * share).ToString("0", CultureInfo.InvariantCulture) + "%";

    private static string Number(double value) =>
        Significant
            .Round(value, 3)
            .ToString(value < 10 ? "0.##" : "N0", CultureInfo.InvariantCulture);
}
