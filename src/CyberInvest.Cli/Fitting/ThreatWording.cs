using System.Globalization;
using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Cli.Fitting;

/// <summary>
/// What a fit found for each threat, in the same words on screen and in the file.
/// </summary>
internal sealed class ThreatWording(PortfolioFit fit, Portfolio portfolio)
{
    private const int Day = WeeklyRhythm.HoursInDay;
    private const int WorkDays = 5;

    // Nineteen in twenty followers have come after three memories.
    private const double MemoriesForMost = 3;

    // A smaller difference between days, hours or years is not worth a sentence.
    private const double NotableRatio = 1.2;

    // A cluster up to this long is called a burst, and a longer one a wave.
    private static readonly double LongestBurst = Years.Of(TimeSpan.FromHours(12));

    public IReadOnlyList<string> Findings(int index)
    {
        var threat = fit.Threats[index];
        if (!portfolio.Threats[index].HasFeed)
        {
            return [$"The log has no {Attacks(threat.Name)}, so that threat keeps a steady rate."];
        }

        if (threat.IsTooRare)
        {
            return
            [
                $"There are too few {Attacks(threat.Name)} ({threat.Count}) to show a pattern, "
                    + "so they get a steady rate.",
            ];
        }

        var links = threat.Sources.Where(source => source != threat.Name);
        string?[] findings =
        [
            OfClusters(threat),
            .. links.Select(source => OfLink(threat, source)),
            OfRhythm(threat.Attacks.Rhythm),
            OfUsual(threat),
        ];
        return [.. findings.OfType<string>()];
    }

    /// <summary>By threat's name, the comments above its <c>attacks</c> table.</summary>
    public ILookup<string, string> FileNotes(string logs)
    {
        var fed = fit.Threats.Index().Where(threat => portfolio.Threats[threat.Index].HasFeed);
        return fed.SelectMany(
                threat => Findings(threat.Index).Prepend(Source(threat.Item, logs)),
                (threat, note) => KeyValuePair.Create(threat.Item.Name, note)
            )
            .ToLookup(note => note.Key, note => note.Value);
    }

    private static string Describe(double years) => Durations.Describe(Years.ToSpan(years));

    private static string Rough(double value) => Figures.Rounded(Significant.Round(value, 2), 2);

    private static string? OfRhythm(WeeklyRhythm? rhythm)
    {
        if (rhythm is null)
        {
            return null;
        }

        List<string> parts = [];
        var days = rhythm.Factors.Chunk(Day).Select(hours => hours.Average()).ToList();
        var weekend = days[WorkDays..].Average() / days[..WorkDays].Average();
        if (Math.Max(weekend, 1 / weekend) > NotableRatio)
        {
            parts.Add($"a weekend day has {Figures.Percent(weekend)} of a weekday's attacks");
        }

        var hours = Enumerable
            .Range(0, Day)
            .Select(hour => rhythm.Factors.Where((_, index) => index % Day == hour).Average())
            .ToList();
        if (hours.Max() > NotableRatio * hours.Min())
        {
            parts.Add(
                $"the hour from {Clock(hours.IndexOf(hours.Max()))} is "
                    + $"{Rough(hours.Max() / hours.Min())} times as busy as that from "
                    + Clock(hours.IndexOf(hours.Min()))
            );
        }

        var detail = parts.Count > 0 ? $": {string.Join(", and ", parts)}" : "";
        return $"They follow a weekly rhythm, in {rhythm.Zone} time{detail}.";
    }

    private static string Clock(int hour) => hour.ToString("00':00'", CultureInfo.InvariantCulture);

    private static string Lengths(IEnumerable<ExcitedBy> terms)
    {
        var lengths = terms.Select(term => 1 / term.Decay).Order().Select(Describe);
        return string.Join(" and ", lengths.Distinct());
    }

    private string Source(ThreatFit threat, string logs) =>
        $"Fitted to {Figures.Count(threat.Count, "attack")} in {logs}"
        + (fit.History.Entities > 1 ? ". The rates are for one entity." : ".");

    private string Attacks(string threat) =>
        fit.Threats.Count == 1 && threat == Threat.DefaultName ? "attacks" : $"'{threat}' attacks";

    private string OfClusters(ThreatFit threat)
    {
        var subject = Attacks(threat.Name);
        subject = char.ToUpperInvariant(subject[0]) + subject[1..];
        var own = threat.TermsFrom(threat.Name).ToList();
        if (own.Count == 0)
        {
            return threat.Sources.Any()
                ? $"{subject} do not bring more of their own kind."
                : $"{subject} come at a steady rate, with no clusters.";
        }

        if (threat.Wanders)
        {
            return $"{subject} come at a level that wanders, with no sign that it returns to a "
                + "mean. Forecasts follow the recent attacks, on time scales from "
                + $"{Describe(1 / own.Max(term => term.Decay))} to "
                + $"{Describe(1 / own.Min(term => term.Decay))}.";
        }

        var kinds = own.GroupBy(term => 1 / term.Decay > LongestBurst ? "waves" : "bursts")
            .Select(kind => $"{kind.Key} of about {Lengths(kind)}");
        return $"{subject} come in {string.Join(", and in ", kinds)}. "
            + $"Ten of them bring {Rough(10 * threat.Followers(threat.Name))} more.";
    }

    private string OfLink(ThreatFit threat, string source)
    {
        var followers = threat.Followers(source);
        var delay = threat.TermsFrom(source).Sum(term => term.Jump / term.Decay / term.Decay);

        // Enough of the source's attacks to bring at least one.
        var causes = Math.Pow(10, Math.Max(1, Math.Ceiling(-Math.Log10(followers))));
        var count = causes == 10 ? "Ten" : Figures.Rounded(causes, digits: 1);
        return $"{count} {Attacks(source)} bring {Rough(causes * followers)} more "
            + $"{Attacks(threat.Name)} within {Describe(MemoriesForMost * delay / followers)}.";
    }

    private static string? OfUsual(ThreatFit threat)
    {
        var usual = threat.Usual;
        if (Math.Max(usual / threat.Rate, threat.Rate / usual) < NotableRatio)
        {
            return null;
        }

        return $"Their usual rate is taken from the last year, at {Figures.Rounded(usual)}, "
            + $"where the whole log has {Figures.Rounded(threat.Rate)} a year.";
    }
}
