using System.Globalization;
using System.Text.RegularExpressions;

namespace CyberInvest.Cli.Starting;

/// <summary>
/// A number as people write it in a sheet or a flag, such as $1,250, 80M or 12,5 %.
/// </summary>
/// <param name="Digits">With whatever separators they were written with.</param>
/// <param name="Scale">What its k, M, B or % multiplies it by.</param>
/// <param name="Currency">Its sign or code, or null.</param>
internal sealed partial record WrittenNumber(string Digits, double Scale, string? Currency)
{
    public const string CurrencyPattern = "[$€£¥₹]|USD|EUR|GBP|CHF|JPY|CAD|AUD|SEK|NOK|DKK|PLN|INR";

    public const double Percent = 0.01;

    /// <summary>Its value if a point marks decimals, or null if it cannot be read so.</summary>
    public double? WithDecimalPoint => Value(Digits);

    /// <summary>Its value if a comma marks decimals, or null if it cannot be read so.</summary>
    public double? WithDecimalComma => Value(string.Concat(Digits.Select(SwapSeparator)));

    /// <summary>Null if the text is not a number of 0 or more.</summary>
    public static WrittenNumber? Parse(string text)
    {
        var match = Whole().Match(text.Trim());
        if (!match.Success || match.Groups["currency"].Captures.Count > 1)
        {
            return null;
        }

        var currency = match.Groups["currency"];
        var number = new WrittenNumber(
            match.Groups["digits"].Value,
            ScaleOf(match.Groups["scale"].Value),
            currency.Success ? NameOf(currency.Value) : null
        );
        return (number.WithDecimalPoint ?? number.WithDecimalComma) is null ? null : number;
    }

    /// <summary>One spelling for each currency.</summary>
    public static string NameOf(string currency) =>
        currency.ToUpperInvariant() switch
        {
            "USD" => "$",
            "EUR" => "€",
            "GBP" => "£",
            var other => other,
        };

    /// <summary>
    /// What a word or letter such as k or million multiplies by; 1 for any other.
    /// </summary>
    public static double ScaleOf(string word) =>
        word.ToLowerInvariant() switch
        {
            "%" => Percent,
            "k" or "thousand" or "thousands" or "000" or "000s" => 1e3,
            "m" or "mm" or "mn" or "mio" or "million" or "millions" => 1e6,
            "b" or "bn" or "billion" or "billions" => 1e9,
            _ => 1,
        };

    [GeneratedRegex(
        $@"^(?<currency>{CurrencyPattern})?\s*"
            + @"(?<digits>[.,]?[0-9](?:[0-9.,'’\s]*[0-9])?(?:e[+-]?[0-9]+)?)\s*"
            + "(?<scale>%|k|thousand|million|mio|m[mn]?|billion|bn?)?"
            + $@"\s*(?<currency>{CurrencyPattern})?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Whole();

    // Groups of three digits after a first that does not begin with 0, or no groups at all.
    [GeneratedRegex(
        @"^(?:[1-9][0-9]{0,2}(?:[,'’\s][0-9]{3})+|[0-9]*)(?:\.[0-9]+)?(?:e[+-]?[0-9]+)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex PointStyle();

    [GeneratedRegex(@"[,'’\s]")]
    private static partial Regex GroupSeparator();

    private static char SwapSeparator(char character) =>
        character switch
        {
            '.' => ',',
            ',' => '.',
            _ => character,
        };

    private double? Value(string digits)
    {
        if (!PointStyle().IsMatch(digits))
        {
            return null;
        }

        // Decimal arithmetic keeps 7% at 0.07, where doubles give 0.07000000000000001.
        var plain = GroupSeparator().Replace(digits, "");
        var isNumber = decimal.TryParse(
            plain,
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var value
        );
        return isNumber && value <= 1e18m ? (double)(value * (decimal)Scale) : null;
    }
}
