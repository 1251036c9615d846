using CyberInvest.Agent;
using CyberInvest.Events;

namespace CyberInvest.Hosting;

/// <summary>
/// The counts over all an agent's shards. Unlike a summary, it does not list the entities, so it is
/// cheap enough for every request.
/// </summary>
internal sealed record StateTotals(RecordCounts Records, long LateAttacks, long ClusterAlerts)
{
    public static StateTotals Of(IReadOnlyList<AgentState> agentStates) =>
        new(
            Records: agentStates.Aggregate(default(RecordCounts), (sum, agentState) =>
                sum + agentState.Counts
            ),
            LateAttacks: agentStates.Sum(agentState => agentState.Tally.Late),
            ClusterAlerts: agentStates.Sum(agentState => agentState.Tally.Alerts)
        );
}
