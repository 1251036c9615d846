namespace CyberInvest.Analysis;

/// <summary>Attacks in one part of the log, on all entities.</summary>
/// <param name="Start">When the part starts.</param>
/// <param name="End">When it ends.</param>
/// <param name="Observed">The attacks in it.</param>
/// <param name="Expected">
/// ∫λ dt: what the process expected, moment by moment, knowing the attacks so far.
/// </param>
internal readonly record struct PeriodCount(
    DateTimeOffset Start,
    DateTimeOffset End,
    int Observed,
    double Expected
);
