namespace CyberInvest.Agent;

/// <summary>What the agent counts, beyond where each record went.</summary>
/// <param name="Late">Attacks dated before their entity's clock.</param>
/// <param name="Alerts">Cluster alerts opened.</param>
/// <param name="OutOfRange">Attacks whose recommendation was beyond the policy's range.</param>
internal record struct DecisionTally(long Late, long Alerts, long OutOfRange);
