namespace CyberInvest.Analysis;

/// <summary>The attacks to expect, and a range that holds their count four times in five.</summary>
/// <param name="Expected">The mean.</param>
/// <param name="Low">The least count in the range.</param>
/// <param name="High">The greatest count in the range.</param>
internal readonly record struct CountForecast(double Expected, double Low, double High)
{
    /// <summary>The chance of a count below the range, and that of one above it.</summary>
    public const double Tail = 0.1;

    /// <summary>Rounds a range to whole attacks, and widens it to hold the mean.</summary>
    public static CountForecast Around(double expected, double low, double high) =>
        new(
            expected,
            Math.Min(Math.Round(low), Math.Floor(expected)),
            Math.Max(Math.Round(high), Math.Ceiling(expected))
        );

    public bool Holds(double count) => Low <= count && count <= High;
}
