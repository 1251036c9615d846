using System.Globalization;
using System.Text.RegularExpressions;

namespace CyberInvest.Tests.Released;

/// <summary>
/// Compares two texts exactly, except for the last digits of numbers that are written in full.
/// </summary>
internal static partial class TextComparison
{
    // Vector width and the maths library change the last digits of a double from one machine to
    // another.
    private const double RelativeTolerance = 1e-9;

    // A shorter number was rounded for people, so its spelling is part of the output.
    private const int ShortestFullNumber = 10;

    // A figure that should be zero, such as the gap between two equal strategies, is all rounding
    // error.
    private const double NearZero = 1e-11;

    // A computed time is rounded to a tick of 1e-7 seconds, and may fall on either side.
    private const double SecondsTolerance = 1.5e-7;

    private const int ExcerptReach = 120;

    /// <summary>Null when they agree.</summary>
    public static string? FirstDifference(string expected, string actual)
    {
        var expectedLines = expected.Split('\n');
        var actualLines = actual.Split('\n');
        for (var line = 0; line < Math.Min(expectedLines.Length, actualLines.Length); line++)
        {
            if (LineDifference(expectedLines[line], actualLines[line]) is { } difference)
            {
                return $"Line {line + 1} differs.\n{difference}";
            }
        }

        return expectedLines.Length == actualLines.Length
            ? null
            : $"Expected {expectedLines.Length} lines, got {actualLines.Length}.";
    }

    private static string? LineDifference(string expected, string actual)
    {
        // The pieces alternate between text and numbers, and both the first and the last are text.
        var expectedPieces = Number().Split(expected);
        var actualPieces = Number().Split(actual);
        var column = 0;
        for (var index = 0; index < Math.Min(expectedPieces.Length, actualPieces.Length); index++)
        {
            var isNumber = index % 2 == 1;
            var isSeconds = isNumber && expectedPieces[index - 1] == ":";
            var agrees =
                expectedPieces[index] == actualPieces[index]
                || (isNumber && AreClose(expectedPieces[index], actualPieces[index], isSeconds));
            if (!agrees)
            {
                return Excerpts(expected, actual, column);
            }

            column += expectedPieces[index].Length;
        }

        return expectedPieces.Length == actualPieces.Length
            ? null
            : Excerpts(expected, actual, column);
    }

    private static bool AreClose(string expected, string actual, bool isSeconds)
    {
        var areWhole = long.TryParse(expected, out _) && long.TryParse(actual, out _);
        var areShort = Math.Max(expected.Length, actual.Length) < ShortestFullNumber;
        if (areWhole || areShort)
        {
            return false;
        }

        var wanted = double.Parse(expected, CultureInfo.InvariantCulture);
        var got = double.Parse(actual, CultureInfo.InvariantCulture);
        var allowed = isSeconds
            ? SecondsTolerance
            : Math.Max(RelativeTolerance * Math.Abs(wanted), NearZero);
        return Math.Abs(got - wanted) <= allowed;
    }

    private static string Excerpts(string expected, string actual, int column) =>
        $"expected: {Excerpt(expected, column)}\nactual:   {Excerpt(actual, column)}";

    private static string Excerpt(string line, int column)
    {
        var start = Math.Clamp(column - ExcerptReach, 0, line.Length);
        return line[start..Math.Min(line.Length, column + (2 * ExcerptReach))];
    }

    [GeneratedRegex("(-?[0-9]+(?:[.][0-9]+)?(?:[eE][-+]?[0-9]+)?)")]
    private static partial Regex Number();
}
