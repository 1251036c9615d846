using CyberInvest.Agent;
using CyberInvest.Events;

namespace CyberInvest.Hosting;

/// <summary>
/// The counts of all an agent's fleets. Unlike a summary, it does not list the entities, so it is
/// cheap enough for every request.
/// </summary>
internal sealed record FleetTotals(RecordCounts Records, long LateAttacks, long ClusterAlerts)
{
    public static FleetTotals Of(IReadOnlyList<Fleet> fleets) =>
        new(
            Records: fleets.Aggregate(default(RecordCounts), (sum, fleet) => sum + fleet.Counts),
            LateAttacks: fleets.Sum(fleet => fleet.Tally.Late),
            ClusterAlerts: fleets.Sum(fleet => fleet.Tally.Alerts)
        );
}
