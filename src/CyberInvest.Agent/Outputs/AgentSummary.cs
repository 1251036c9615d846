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
    /// <summary>The total over fleets that share no entity.</summary>
    public static AgentSummary Of(IReadOnlyCollection<Fleet> fleets) =>
        new(
            fleets.Aggregate(default(RecordCounts), (counts, fleet) => counts + fleet.Counts),
            fleets.Sum(fleet => fleet.Tally.Late),
            fleets.Sum(fleet => fleet.Tally.Alerts),
            fleets.Sum(fleet => fleet.Tally.OutOfRange),
            [
                .. fleets
                    .SelectMany(fleet => fleet.Entities)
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
