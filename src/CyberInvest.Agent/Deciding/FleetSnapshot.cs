using CyberInvest.Events;
using CyberInvest.Model;

namespace CyberInvest.Agent;

/// <summary>What the agent counts, beyond where each record went.</summary>
/// <param name="Late">Attacks dated before their entity's clock.</param>
/// <param name="Alerts">Cluster alerts opened.</param>
/// <param name="OutOfRange">Attacks whose recommendation was beyond the policy's range.</param>
internal record struct FleetTally(long Late, long Alerts, long OutOfRange);

/// <summary>A fleet's whole state as plain data.</summary>
/// <param name="Attacks">The process that the intensities were computed under.</param>
/// <param name="Unit">The money unit of the levels.</param>
/// <param name="Entities">In order of first appearance.</param>
/// <param name="EmptyFeed">
/// The stand-in that watches for silence until there is a real entity.
/// </param>
/// <param name="Tally">The agent's own counts.</param>
/// <param name="Counter">The memory of duplicates and groups.</param>
internal sealed record FleetSnapshot(
    AttackProcess Attacks,
    string Unit,
    EntityState[] Entities,
    EntityState? EmptyFeed,
    FleetTally Tally,
    CounterMemory Counter
);
