using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// The sum of the breach chances that a horizon's attacks met, and of their squares.
/// </summary>
internal readonly record struct Chances(double Sum, double Squares)
{
    public Chances Plus(double chance, double attacks = 1) =>
        new(Sum + (attacks * chance), Squares + (attacks * chance * chance));
}

/// <summary>One simulated horizon.</summary>
/// <param name="Policy">What its attacks met under the policy.</param>
/// <param name="Schedule">
/// What they met under the best fixed schedule, whose true moments are known.
/// </param>
/// <param name="Level">The level that the policy ended at.</param>
/// <param name="Spend">What it invested.</param>
/// <param name="Cost">What that cost.</param>
/// <param name="LeftRange">Whether the state was ever beyond the policy's range.</param>
internal readonly record struct SimulatedYear(
    Chances Policy,
    Chances Schedule,
    double Level,
    double Spend,
    double Cost,
    bool LeftRange
)
{
    /// <summary>
    /// Keeps only the totals of the last position, since a million years may be held.
    /// </summary>
    public static SimulatedYear Of(
        Chances policy,
        Chances schedule,
        in Position end,
        bool leftRange
    ) => new(policy, schedule, end.Level, end.Spend, end.Cost, leftRange);
}
