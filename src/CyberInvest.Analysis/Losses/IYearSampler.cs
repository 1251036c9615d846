using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>A way to simulate one horizon of attacks under every strategy.</summary>
internal interface IYearSampler
{
    /// <summary>About how many steps along the policy one horizon takes.</summary>
    double Work { get; }

    /// <summary>
    /// Simulates one horizon, and fills in the breaches under each strategy. Safe across threads.
    /// </summary>
    SimulatedYear Sample(SeededRandom random, Span<double> breaches);
}
