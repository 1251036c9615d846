namespace CyberInvest.Agent;

/// <summary>Why the source asks for a checkpoint.</summary>
internal enum CheckpointReason
{
    /// <summary>It is due. If it fails, the agent goes on from memory.</summary>
    Periodic,

    /// <summary>The shards are about to go to another agent.</summary>
    Handover,

    /// <summary>The agent is stopping, so a failure is a fault.</summary>
    Final,
}
