using CyberInvest.Events;

namespace CyberInvest.Agent;

/// <summary>How far one partition has been applied.</summary>
/// <param name="Partition">Which.</param>
/// <param name="Next">The first offset not wholly applied.</param>
/// <param name="Taken">
/// How many readings of the message at that offset are applied. A message can hold many records.
/// </param>
/// <param name="Last">The last message read.</param>
/// <param name="Memory">What the reader knew before the message at <paramref name="Next"/>.</param>
internal sealed record PartitionPosition(
    int Partition,
    long Next,
    int Taken,
    MessageMark? Last,
    ReaderMemory Memory
);
