namespace CyberInvest.Model;

/// <summary>The values that a number in a model may have.</summary>
/// <param name="Words">The range as it follows "must be" in a message.</param>
/// <param name="Holds">Whether a value is in it.</param>
internal sealed record ValidRange(string Words, Func<double, bool> Holds)
{
    // Far beyond any real figure, and small enough that squares and products stay finite.
    private const double Largest = 1e18;

    public static ValidRange Positive { get; } =
        Between(1 / Largest, Largest, "above 0 (from 1e-18 to 1e18)");

    public static ValidRange NotNegative { get; } = Between(0, Largest, "0 or more (at most 1e18)");

    public static ValidRange Variance { get; } =
        Between(0, Largest * Largest, "0 or more (at most 1e36)");

    public static ValidRange Probability { get; } =
        Between(0, 1, "from 0 to 1 (a probability: 65% is 0.65)");

    public static ValidRange Share { get; } = Between(0, 1, "from 0 to 1 (a share: 65% is 0.65)");

    public static ValidRange Horizon { get; } = Between(0.001, 100, "from 0.001 to 100");

    public static ValidRange ConcaveExponent { get; } =
        new("above 0 and at most 1", x => x is > 0 and <= 1);

    public static ValidRange BreachClassNumber { get; } = new("1 or 2", x => x is 1 or 2);

    private static ValidRange Between(double least, double most, string words) =>
        new(words, x => x >= least && x <= most);
}
