namespace CyberInvest.Agent;

/// <summary>Outputs that every sink has taken.</summary>
/// <param name="Outputs">Perhaps none. The list is used again after the next batch.</param>
/// <param name="EndedBy">The signal that followed them.</param>
internal readonly record struct DeliveredBatch(IReadOnlyList<AgentOutput> Outputs, Signal EndedBy);
