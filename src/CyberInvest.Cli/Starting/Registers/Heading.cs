using System.Text.RegularExpressions;
using CyberInvest.Model;

namespace CyberInvest.Cli.Starting;

/// <summary>The heading of one column of a risk register, and what its words say.</summary>
internal sealed partial class Heading(int column, string text)
{
    private readonly string[] _words =
    [
        .. Word().Matches(text).Select(word => word.Value.ToLowerInvariant()),
    ];

    public int Column => column;

    public string Text => text;

    /// <summary>Its words in lower case, with one space between each two.</summary>
    public string Plain => string.Join(' ', _words);

    public bool IsLow =>
        Has("low", "lower", "lo", "min", "minimum", "best", "p5", "p05", "5th", "p10")
        || Plain is "5" or "loss 5";

    public bool IsHigh =>
        Has("high", "higher", "hi", "upper", "max", "maximum", "worst", "p95", "95th", "p90")
        || Plain is "95" or "loss 95";

    /// <summary>Whether it names a percentile that is no end of a 90% interval.</summary>
    public bool IsOtherPercentile =>
        Has("10", "10th", "p10", "90th", "p90", "25", "25th", "75th", "99", "99th", "p99", "80");

    public bool IsRate =>
        Has("frequency", "freq", "lambda", "aro", "lef")
        || (
            Has("rate", "per", "year", "yearly", "annual")
            && Has("rate", "incidents", "events", "times", "occurrences")
        );

    public bool IsChance => Has("probability", "prob", "likelihood", "chance");

    /// <summary>Whether it says that its figures are a whole year's.</summary>
    public bool IsYearly => Has("annual", "annualized", "annualised", "yearly", "year", "ale");

    public bool IsScore =>
        Has("score", "rating", "rank", "level") || Plain.EndsWith("1 5", StringComparison.Ordinal);

    /// <summary>Whether it counts the years between incidents, and not incidents a year.</summary>
    public bool IsInterval => Has("every", "between", "return", "years", "once");

    public bool IsPercent => text.Contains('%') || Has("percent", "pct");

    /// <summary>How many of the periods that it names make a year.</summary>
    public double PeriodsPerYear =>
        _words.Select(PeriodsOf).FirstOrDefault(periods => periods != 1, defaultValue: 1);

    /// <summary>What it says that its sums are multiples of, as in "Low (k$)".</summary>
    public double MoneyScale =>
        Word()
            .Matches(CurrencyAnywhere().Replace(text, " "))
            .Select(word => WrittenNumber.ScaleOf(word.Value))
            .FirstOrDefault(scale => scale != 1, defaultValue: 1);

    public string? Currency
    {
        get
        {
            var match = CurrencyAnywhere().Match(text);
            return match.Success ? WrittenNumber.NameOf(match.Value) : null;
        }
    }

    public bool Has(params ReadOnlySpan<string> words) => _words.AsSpan().ContainsAny(words);

    // Letters and digits, split where a capital follows a small letter, as in "LowLoss".
    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})\d*|\p{L}\p{Ll}*\d*|\d+\p{Ll}*")]
    private static partial Regex Word();

    // A code may follow the letter of a scale, as in "kEUR", but is never part of a longer word.
    [GeneratedRegex(
        $@"[$€£¥₹]|(?<=(?:^|[^a-z])[km]?)(?:{WrittenNumber.CurrencyPattern})(?![a-z])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex CurrencyAnywhere();

    private static double PeriodsOf(string word) =>
        word switch
        {
            "decade" => 0.1,
            "quarter" or "quarterly" => 4,
            "month" or "monthly" => 12,
            "week" or "weekly" => Years.Days / 7,
            "day" or "daily" => Years.Days,
            _ => 1,
        };
}
