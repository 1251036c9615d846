using System.CommandLine;
using System.Globalization;
using CyberInvest.Analysis;
using CyberInvest.Cli.Shell;

namespace CyberInvest.Cli.Evaluating;

/// <summary>The flags of the commands that simulate a policy.</summary>
internal static class EvaluationFlags
{
    // Every simulated horizon stays in memory, for the tail figures.
    private const int MostYears = 5_000_000;

    // Both are far beyond any real use, so a larger value is a slip.
    private const int MostThreads = 1024;
    private const double HighestLoading = 100;

    public static Option<double?> Loading() =>
        Options.Number(
            "--loading",
            "The premium is the expected loss plus this many standard deviations. Default: 0.3.",
            max: HighestLoading
        );

    public static Option<LossFamily?> Losses() =>
        Options.Choice<LossFamily>(
            "--losses",
            "The distribution of one loss, for the tail figures. Default: lognormal."
        );

    /// <exception cref="InvalidDataException">The family is not a portfolio's own.</exception>
    public static void RefuseForPortfolio(LossFamily? losses)
    {
        if (losses is not (null or LossFamily.Lognormal))
        {
            throw new InvalidDataException(
                "A portfolio's losses are lognormal, as its file states them. Leave --losses out."
            );
        }
    }

    public static Option<int?> Years(string defaultText) =>
        Count(
            "--years",
            $"The horizons to simulate. Default: {defaultText}.",
            SimulationOptions.FewestYears,
            MostYears
        );

    public static Option<int?> Threads() =>
        Count(
            "--threads",
            "The threads to simulate on, which never changes the result. Default: all cores.",
            min: 1,
            MostThreads
        );

    public static Option<ulong?> Seed() =>
        Options.Parsed(
            "--seed",
            "The simulation's seed. Default: 1.",
            "number",
            "a whole number, 0 or more",
            ParseWholeNumber
        );

    private static Option<int?> Count(string name, string description, int min, int max)
    {
        int? Parse(string text)
        {
            var number = ParseWholeNumber(text);
            var isInRange = number >= (ulong)min && number <= (ulong)max;
            return isInRange ? (int?)number : null;
        }

        var expected = $"a whole number from {min} to {max}";
        return Options.Parsed(name, description, "count", expected, Parse);
    }

    private static ulong? ParseWholeNumber(string text)
    {
        if (ulong.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number))
        {
            return number;
        }

        return null;
    }
}
