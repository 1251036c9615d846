namespace CyberInvest.Agent;

/// <summary>All that the source needs to know of the operators that follow it.</summary>
/// <param name="StateLock">
/// To be held while emitting records and ticks, so that other threads see whole batches.
/// </param>
/// <param name="IsBatchFull">Whether the outputs so far should be sent before more is read.</param>
/// <param name="IsCheckpointDue">Whether to send a checkpoint barrier.</param>
internal sealed record SourcePacing(
    Lock StateLock,
    Func<bool> IsBatchFull,
    Func<bool> IsCheckpointDue
);
