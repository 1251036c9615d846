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
    public static Option<bool> Json() =>
        new("--json") { Description = "Write JSON lines, and nothing else, to standard output." };

    public static Option<string> Output(string description) =>
        new("--output", "-o") { Description = description, Required = true };

    public static Option<double?> Number(
        string name,
        string description,
        double min = 0,
        double max = 1e18
    ) =>
        Parsed(
            name,
            description,
            "number",
            max < 1e18
                ? $"a number from {min} to {max}"
                : $"a number, {min} or more, written like 1234.5",
            text =>
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var x)
                && x >= min
                && x <= max
                    ? x
                    : (double?)null
        );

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

    public static Option<T?> Parsed<T>(
        string name,
        string description,
        string helpName,
        string expected,
        Func<string, T?> parse
    )
        where T : struct
    {
        return new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = Parse,
        };

        T? Parse(ArgumentResult result)
        {
            var value = parse(result.Tokens[^1].Value);
            if (value is null)
            {
                result.AddError($"{name} must be {expected}, not '{result.Tokens[^1].Value}'.");
            }

            return value;
        }
    }

    // ISO only: 01/02/2025 would be a guess.
    private static DateTimeOffset? ParseDate(string text) =>
        DateTimeOffset.TryParseExact(
            text.Replace(' ', 'T'),
            ["yyyy-MM-ddK", "yyyy-MM-ddTHH:mmK", "yyyy-MM-ddTHH:mm:ss.FFFFFFFK"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal,
            out var date
        )
            ? date
            : null;
}
