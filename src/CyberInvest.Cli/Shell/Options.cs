using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using CyberInvest.Model;

namespace CyberInvest.Cli.Shell;

/// <summary>
/// Kinds of option that several commands take, each refusing bad values in the same words.
/// </summary>
internal static class Options
{
    // Larger than any meaningful figure, and small enough that products of figures stay finite.
    private const double LargestNumber = 1e18;

    // ISO only, because 01/02/2025 could be January or February.
    private static readonly string[] DateFormats =
    [
        "yyyy-MM-ddK",
        "yyyy-MM-ddTHH:mmK",
        "yyyy-MM-ddTHH:mm:ss.FFFFFFFK",
    ];

    public static Option<bool> Json() =>
        new("--json") { Description = "Write JSON lines, and nothing else, to standard output." };

    public static Option<string> Output(string description) =>
        new("--output", "-o") { Description = description, Required = true };

    public static Option<double?> Number(
        string name,
        string description,
        double min = 0,
        double max = LargestNumber
    )
    {
        var expected = $"a number, {min} or more, written like 1234.5";
        if (max < LargestNumber)
        {
            expected = $"a number from {min} to {max}";
        }

        return Parsed(name, description, "number", expected, text => ParseNumber(text, min, max));
    }

    public static Option<TimeSpan?> Duration(string name, string description) =>
        Parsed(name, description, "duration", Durations.Spelling, Durations.Parse);

    public static Option<DateTimeOffset?> Date(string name, string description) =>
        Parsed(
            name,
            description,
            "date",
            "an ISO date or time, such as 2025-01-01 or 2025-01-01T09:30:00Z",
            ParseDate
        );

    /// <summary>One of an enum's members, typed in lower case.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>()
            .ToDictionary(
                choice => choice.ToString().ToLowerInvariant(),
                StringComparer.OrdinalIgnoreCase
            );
        return Parsed(
            name,
            description,
            string.Join('|', choices.Keys),
            $"one of {string.Join(", ", choices.Keys)}",
            text => choices.TryGetValue(text, out var choice) ? choice : (T?)null
        );
    }

    /// <summary>An option with a parser of its own.</summary>
    /// <param name="name">The flag.</param>
    /// <param name="description">Its line in the help.</param>
    /// <param name="helpName">What the help calls its value.</param>
    /// <param name="expected">What an error says that the value must be.</param>
    /// <param name="parse">Returns null for a bad value.</param>
    public static Option<T?> Parsed<T>(
        string name,
        string description,
        string helpName,
        string expected,
        Func<string, T?> parse
    )
        where T : struct
    {
        return new Option<T?>(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = Parse,
        };

        T? Parse(ArgumentResult result)
        {
            var text = result.Tokens[^1].Value;
            var value = parse(text);
            if (value is null)
            {
                result.AddError($"{name} must be {expected}, not '{text}'.");
            }

            return value;
        }
    }

    private static double? ParseNumber(string text, double min, double max)
    {
        var isNumber = double.TryParse(
            text,
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number
        );
        if (isNumber && number >= min && number <= max)
        {
            return number;
        }

        return null;
    }

    private static DateTimeOffset? ParseDate(string text)
    {
        var isDate = DateTimeOffset.TryParseExact(
            text.Replace(' ', 'T'),
            DateFormats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal,
            out var date
        );
        return isDate ? date : null;
    }
}
