namespace CyberInvest.Agent;

/// <summary>Merges partitions by event time, so that a topic gives what a replay of its records gives.</summary>
internal static class PartitionMerge
{
    /// <summary>
    /// The lane whose reading comes next, the first among equals. Null while a lane that is not at its end has nothing to show,
    /// because what it is fetching may be earlier.
    /// </summary>
    public static Lane? Next(ReadOnlySpan<Lane> lanes)
    {
        var (earliest, earliestTime) = ((Lane?)null, long.MaxValue);
        foreach (var lane in lanes)
        {
            if (!lane.TryPeek(out var time))
            {
                if (!lane.IsAtEnd)
                {
                    return null;
                }
            }
            else if (time < earliestTime)
            {
                (earliest, earliestTime) = (lane, time);
            }
        }

        return earliest;
    }
}
