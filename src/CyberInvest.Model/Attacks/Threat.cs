namespace CyberInvest.Model;

/// <summary>One kind of attack.</summary>
/// <param name="Name">What identifies it from one model to the next.</param>
/// <param name="Baseline">α, its attacks a year when all is quiet.</param>
internal sealed record Threat(string Name, double Baseline)
{
    /// <summary>The name of the only threat in the paper's model.</summary>
    public const string DefaultName = "default";

    /// <summary>Its clock. Null when that is the calendar.</summary>
    public WeeklyRhythm? Rhythm { get; init; }

    /// <summary>The years that pass on its clock between two times in UTC ticks.</summary>
    public double ClockYears(long from, long to) =>
        Rhythm?.ClockYears(from, to) ?? Utc.YearsBetween(from, to);

    /// <summary>
    /// When some years will have passed on its clock, or <see cref="Utc.Never"/>.
    /// </summary>
    public long After(long from, double clockYears) =>
        Rhythm?.After(from, clockYears) ?? Utc.After(from, clockYears);

    /// <summary>s, how busy it is at a time, against its weekly average.</summary>
    public double FactorAt(long time) => Rhythm?.FactorAt(time) ?? 1;
}
