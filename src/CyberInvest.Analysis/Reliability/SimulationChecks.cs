using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>Whether a simulation supports the figures that are read from it.</summary>
internal static class SimulationChecks
{
    /// <summary>
    /// Only the paper's scheme has nodes close enough together to be read without interpolation.
    /// </summary>
    public static bool ReadsCoarseNodes(Simulation simulation, Policy policy) =>
        simulation.Options.NearestNode && policy.Scheme != PaperSolution.SchemeName;
}
