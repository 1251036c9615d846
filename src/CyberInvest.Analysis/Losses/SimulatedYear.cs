using CyberInvest.Model;
using CyberInvest.Solver;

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
/// <param name="Holding">Where the policy ended.</param>
/// <param name="LeftRange">Whether the state was ever beyond the policy's range.</param>
internal readonly record struct SimulatedYear(
    Chances Policy,
    Chances Schedule,
    Holding Holding,
    bool LeftRange
);

internal interface IYearSampler
{
    /// <summary>About how many steps along the policy one horizon takes.</summary>
    double Work { get; }

    /// <summary>
    /// Simulates one horizon, and fills in the breaches under each strategy. Safe across threads.
    /// </summary>
    SimulatedYear Sample(SeededRandom random, Span<double> breaches);
}
