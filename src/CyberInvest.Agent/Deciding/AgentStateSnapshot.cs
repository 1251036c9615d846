using CyberInvest.Events;
using CyberInvest.Model;

namespace CyberInvest.Agent;

/// <summary>An agent's whole state as plain data.</summary>
/// <param name="Attacks">The process that the intensities were computed under.</param>
/// <param name="Unit">The money unit of the levels.</param>
/// <param name="Entities">In order of first appearance.</param>
/// <param name="EmptyFeed">
/// The stand-in that watches for silence until there is a real entity.
/// </param>
/// <param name="Tally">The agent's own counts.</param>
/// <param name="Counter">The memory of duplicates and groups.</param>
internal sealed record AgentStateSnapshot(
    HawkesProcess Attacks,
    string Unit,
    EntityState[] Entities,
    EntityState? EmptyFeed,
    DecisionTally Tally,
    CounterMemory Counter
)
{
    /// <summary>What names the threats and controls. Null for the paper's model.</summary>
    public Portfolio? Portfolio { get; init; }
}
