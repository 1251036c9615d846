namespace CyberInvest.Agent;

/// <summary>
/// Merges partitions by event time, so that a topic gives what a replay of its records gives.
/// </summary>
internal static class PartitionMerge
{
    /// <summary>
    /// The lane whose reading comes next, over and over; the caller takes that reading each time.
    /// Ties go to the lower partition. It ends when a lane that is not at its end has nothing to
    /// show, because what that lane is fetching may be earlier.
    /// </summary>
    public static IEnumerable<Lane> InOrder(List<Lane> lanes)
    {
        // Records that do not count need no order. Held back, they would fill and pause the lanes
        // that the merge is waiting for.
        foreach (var lane in lanes)
        {
            while (lane.TryPeek(out var time) && time == 0)
            {
                yield return lane;
            }
        }

        if (lanes.Exists(lane => !lane.TryPeek(out _) && !lane.IsAtEnd))
        {
            yield break;
        }

        var heads = new PriorityQueue<Lane, Head>(lanes.Count);
        foreach (var waiting in lanes)
        {
            if (waiting.TryPeek(out var time))
            {
                heads.Enqueue(waiting, new(time, waiting.Partition));
            }
        }

        for (heads.TryDequeue(out var next, out _); next is not null; )
        {
            yield return next;
            if (next.TryPeek(out var time))
            {
                next = heads.EnqueueDequeue(next, new(time, next.Partition));
            }
            else if (!next.IsAtEnd || !heads.TryDequeue(out next, out _))
            {
                yield break;
            }
        }
    }

    private readonly record struct Head(long Time, int Partition) : IComparable<Head>
    {
        public int CompareTo(Head other) =>
            Time != other.Time ? Time.CompareTo(other.Time) : Partition - other.Partition;
    }
}
