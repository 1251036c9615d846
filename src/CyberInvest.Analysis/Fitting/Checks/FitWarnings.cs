using System.Globalization;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Analysis;

/// <summary>Runs the checks on a fit, and words what they find.</summary>
internal static class FitWarnings
{
    public const string TrendCode = "trend";

    // It takes a few hundred attacks to measure clustering.
    private const int EnoughAttacks = 200;

    // A wider interval leaves open whether clustering is mild or strong.
    private const double WidestRatioInterval = 0.4;

    // A week, allowing for one whose first and last hours had no attack.
    private static readonly TimeSpan ShortestUsefulLog = TimeSpan.FromDays(6.5);

    // In a log up to this long, moving a split to midnight would lose too much of it.
    private static readonly TimeSpan LongestLogSplitBySecond = TimeSpan.FromDays(10);

    /// <summary>Causes come before symptoms, so the first warning is the one to act on.</summary>
    public static IReadOnlyList<Warning> For(AttackFit fit, IReadOnlyList<LoggedAttack> attacks)
    {
        Warning?[] warnings =
        [
            OfRetries(fit, attacks),
            OfGap(fit.History),
            OfEntities(fit.History),
            OfTrend(fit),
            OfRhythm(fit),
            OfLength(WhyTooShort(fit)),
            OfGrowth(fit),
            OfCoarseTimes(fit),
            OfMisfit(fit),
        ];
        return [.. warnings.OfType<Warning>()];
    }

    /// <summary>A portfolio has rhythms, trends and bursts, so fewer things can go wrong.</summary>
    public static IReadOnlyList<Warning> For(PortfolioFit fit)
    {
        var history = fit.Pooled;
        Warning?[] warnings =
        [
            OfGap(history),
            OfEntities(history),
            OfLength(WhyTooShort(history)),
            OfRareThreats(fit),
        ];
        return [.. warnings.OfType<Warning>()];
    }

    private static Warning? OfRareThreats(PortfolioFit fit)
    {
        var rare = fit.Threats.Where(threat => threat.IsTooRare && threat.Count > 0).ToList();
        if (rare.Count == 0)
        {
            return null;
        }

        var counts = rare.Select(threat => $"{SafeText.Line(threat.Name)} ({threat.Count})");
        return new Warning(
            "few_attacks",
            $"A threat with fewer than {ThreatFit.FewestAttacks} attacks gets a steady rate: "
                + $"{string.Join(", ", counts)}. Fit again on a longer export to learn more."
        )
        {
            IsSerious = false,
        };
    }

    private static Warning? OfRetries(AttackFit fit, IReadOnlyList<LoggedAttack> attacks)
    {
        var retries = Retries.Find(attacks, fit.History, fit.Process);
        if (retries is null)
        {
            return null;
        }

        var inference = ", so they are probably";
        var caveat = ", best on an export that names each record's source";
        if (retries.HasSources)
        {
            inference = " and mostly repeat one source, so they are";
            caveat = "";
        }

        return new Warning(
            "retries",
            $"The clusters fade in {Describe(1 / fit.Process.Decay)}{inference} retries or "
                + "repeated records, and each is counted as a new attack. "
                + $"Fit again with {SettingName.Group} {Durations.Format(retries.Group)}{caveat}."
        );
    }

    private static Warning? OfGap(AttackHistory history)
    {
        var gap = LongGap.Find(history);
        if (gap is null)
        {
            return null;
        }

        return new Warning(
            "gap",
            $"There is no attack for {Describe(gap.Length)} "
                + $"after {Day(history.DateAt(gap.Start))}, "
                + $"{Percent(gap.Length / history.Length)} of the log. "
                + "If logging was off, or a record is misdated, the fitted rate is too low. "
                + $"Fit one side of the gap with {SettingName.Since} or {SettingName.Until}."
        );
    }

    private static Warning? OfEntities(AttackHistory history)
    {
        if (!EntityRates.Differ(history))
        {
            return null;
        }

        var fewest = history.Streams.Min(stream => stream.Length);
        var most = history.Streams.Max(stream => stream.Length);
        return new Warning(
            "mixed_entities",
            $"The {history.Streams.Count} entities have from {fewest} to {most} attacks each. "
                + "One model gives them all one rate, and the difference passes for clustering. "
                + $"Fit entities of like size together, choosing them with {SettingName.Where}."
        );
    }

    private static Warning? OfTrend(AttackFit fit)
    {
        var trend = Trend.Find(fit.History, fit.Best, fit.Diagnostics);
        if (trend is null)
        {
            return null;
        }

        var changed = trend.After > trend.Before ? "rose" : "fell";
        var split = SplitTime(fit.History, trend.Date);
        return new Warning(
            TrendCode,
            $"The attack rate {changed} from about {Number(trend.Before)} a year before {split} "
                + $"to {Number(trend.After)} after. The model has no trend, so the change can pass "
                + "for clustering and the fitted rate is not today's. Fit the recent part only, "
                + $"for example with {SettingName.Since} {split}, and fit again as the log grows."
        );
    }

    private static Warning? OfRhythm(AttackFit fit)
    {
        var rhythms = Rhythm
            .FindAll(fit.History, fit.Process)
            .Select(rhythm => $"a {rhythm.Name} rhythm (about ±{Percent(rhythm.Swing)})")
            .ToList();
        if (rhythms.Count == 0)
        {
            return null;
        }

        var consequence = fit.IsClustered
            ? "busy times pass for clusters and will raise cluster alerts. "
                + $"Leave out scheduled scans with {SettingName.Where}, or plan on the average "
                + "rate, which a rhythm does not distort: set jump to 0 and baseline to the value "
                + "of initial in the model file."
            : "it plans on the average rate, which a rhythm does not distort. "
                + $"Leave out any scheduled scans with {SettingName.Where}.";
        return new Warning(
            "seasonal",
            $"The attacks follow {string.Join(" and ", rhythms)}. "
                + $"The model has no calendar, so {consequence}"
        );
    }

    private static Warning? OfLength(string? cause)
    {
        if (cause is null)
        {
            return null;
        }

        return new Warning(
            "short",
            $"{cause}. Treat the model as a first guess, and fit again on a longer export."
        );
    }

    private static string? WhyTooShort(AttackHistory history)
    {
        if (history.Length < Years.Of(ShortestUsefulLog))
        {
            return $"The log covers only {Durations.Describe(history.Last - history.First)}, "
                + "too little to stand for a year";
        }

        if (history.Count < EnoughAttacks)
        {
            return $"The log has only {history.Count} attacks, "
                + "and it takes a few hundred to measure clustering";
        }

        return null;
    }

    private static string? WhyTooShort(AttackFit fit)
    {
        if (WhyTooShort(fit.History) is { } cause)
        {
            return cause;
        }

        var ratio = fit.Intervals.BranchingRatio;
        if (fit.IsClustered && ratio.High - ratio.Low > WidestRatioInterval)
        {
            return $"The log has few clusters: anything from {Percent(ratio.Low)} "
                + $"to {Percent(ratio.High)} of attacks may follow another";
        }

        return null;
    }

    private static Warning? OfGrowth(AttackFit fit)
    {
        if (!fit.IsClustered || !fit.Best.AtLimit)
        {
            return null;
        }

        return new Warning(
            "explosive",
            "Taken at face value, the log says that attacks multiply with little or no limit. "
                + "That usually means a rising rate, or a log that ends inside a burst. "
                + $"The fit was held to a long-run rate of {MaximumLikelihood.GrowthLimit} times "
                + "the log's average, so do not rely on its forecast. Fit a steadier period with "
                + $"{SettingName.Since} or {SettingName.Until}, or a longer export."
        );
    }

    private static Warning? OfCoarseTimes(AttackFit fit)
    {
        var outlastsClockStep = fit.Process.Decay * Years.Of(fit.History.Step) < 1;
        if (!fit.IsClustered || outlastsClockStep)
        {
            return null;
        }

        return new Warning(
            "coarse_times",
            $"Times are written in steps of {Durations.Describe(fit.History.Step)}, "
                + "and the clusters are shorter than that, so decay and jump show the clock and "
                + "not the attacks. Records may be entered in batches. "
                + $"Name a finer time with {SettingName.TimeField} if there is one."
        );
    }

    private static Warning? OfMisfit(AttackFit fit)
    {
        var evidence = EvidenceOfMisfit(fit);
        if (evidence is null)
        {
            return null;
        }

        return new Warning(
            "poor_fit",
            $"{evidence} The intervals are then too narrow and cluster alerts less reliable. "
                + "Act on any other warning first; then fit one kind of attack at a time with "
                + $"{SettingName.Where}, or try a longer {SettingName.Group}."
        );
    }

    private static string? EvidenceOfMisfit(AttackFit fit)
    {
        if (fit.Diagnostics.IsPoor)
        {
            return "The waits between attacks differ from the model's by up to "
                + $"{Percent(fit.Diagnostics.Distance)}, more than chance allows.";
        }

        if (fit.IsClustered && fit.HeldOut is { IsPoor: true })
        {
            return "Fitted to the first part of the log, "
                + "the model predicts the rest worse than a steady rate does.";
        }

        return null;
    }

    // A time that the user can give as the start of the next fit.
    private static string SplitTime(AttackHistory history, DateTimeOffset time)
    {
        if (history.Last - history.First <= LongestLogSplitBySecond)
        {
            return time.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);
        }

        // The next midnight leaves out a backlog that was entered on the day of the change.
        var hasNextDay = time.Date < history.Last.Date;
        return Day(hasNextDay ? time.AddDays(1) : time);
    }

    private static string Describe(double years) => Durations.Describe(Years.ToSpan(years));

    private static string Day(DateTimeOffset time) =>
        time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    private static string Percent(double share) =>
        (100 * share).ToString("0", CultureInfo.InvariantCulture) + "%";

    private static string Number(double value)
    {
        var format = value < 10 ? "0.##" : "N0";
        return Significant.Round(value, digits: 3).ToString(format, CultureInfo.InvariantCulture);
    }
}
