namespace CyberInvest.Model;

/// <summary>What some years at a constant rate do to a level: dH = (z − ρH)dt, solved.</summary>
/// <param name="Years">The length of the step.</param>
/// <param name="Kept">The share of the opening level that has not worn out.</param>
/// <param name="Bought">The level that a rate of 1 adds.</param>
internal readonly record struct LevelStep(double Years, double Kept, double Bought)
{
    public static LevelStep Over(double years, double depreciation) =>
        new(years, Math.Exp(-depreciation * years), Relaxation.Integral(depreciation, years));

    /// <summary>The level at the end of the step.</summary>
    public double Apply(double level, double rate) => (Kept * level) + (Bought * rate);
}
