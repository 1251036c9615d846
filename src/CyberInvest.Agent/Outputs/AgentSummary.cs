using CyberInvest.Events;

namespace CyberInvest.Agent;

/// <summary>
/// An entity as of its last attack or spend record, so that ticks since then make no difference.
/// </summary>
internal readonly record struct EntitySummary(
    string Entity,
    long Attacks,
    double Intensity,
    double Level,
    double Spend
);

/// <param name="Counts">Where every record went.</param>
/// <param name="Late">Attacks dated before their entity's clock.</param>
/// <param name="Alerts">Cluster alerts opened.</param>
/// <param name="OutOfRange">Attacks whose recommendation was beyond the policy's range.</param>
/// <param name="Entities">In order of name.</param>
internal sealed record AgentSummary(
    RecordCounts Counts,
    long Late,
    long Alerts,
    long OutOfRange,
    IReadOnlyList<EntitySummary> Entities
)
{
    /// <summary>The total over states that share no entity.</summary>
    public static AgentSummary Of(IReadOnlyCollection<AgentState> agentStates) =>
        new(
            agentStates.Aggregate(default(RecordCounts), (counts, agentState) =>
                counts + agentState.Counts
            ),
            agentStates.Sum(agentState => agentState.Tally.Late),
            agentStates.Sum(agentState => agentState.Tally.Alerts),
            agentStates.Sum(agentState => agentState.Tally.OutOfRange),
            [
                .. agentStates
                    .SelectMany(agentState => agentState.Entities)
                    .Select(state => new EntitySummary(
                        state.Entity,
                        state.Attacks,
                        state.Recorded.Intensity,
                        state.Recorded.Level,
                        state.Recorded.Spend
                    ))
                    .OrderBy(entity => entity.Entity, StringComparer.Ordinal),
            ]
        );
}
