using System.Runtime.CompilerServices;

namespace CyberInvest.Model;

/// <summary>
/// How busy each threat is, for people: the attacks expected in the coming week, over a usual
/// week's. λ itself would mislead, since it leaps for a few seconds at every attack and falls every
/// night.
/// </summary>
internal sealed class ComingWeek
{
    public const double Length = 7 / Years.Days;

    // Making one takes time cubic in the number of terms.
    private static readonly ConditionalWeakTable<Portfolio, ComingWeek> Made = [];

    private readonly AttackForecaster _forecaster;
    private readonly SmallVector _usualRates;

    private ComingWeek(Portfolio portfolio)
    {
        _forecaster = portfolio.Attacks.Forecaster(Length);
        _usualRates = portfolio.UsualRates;
    }

    public static ComingWeek Of(Portfolio portfolio) =>
        Made.GetValue(portfolio, key => new ComingWeek(key));

    /// <summary>Each threat's multiple of usual. It is 0 for a threat with no feed.</summary>
    public SmallVector TimesUsual(SmallVector excitation)
    {
        var expected = _forecaster.ExpectedAttacks(excitation);
        var multiples = new SmallVector.Builder(expected.Count);
        for (var threat = 0; threat < expected.Count; threat++)
        {
            multiples[threat] = expected[threat] / (_usualRates[threat] * Length);
        }

        return multiples.Build();
    }
}
