namespace CyberInvest.Kafka;

/// <summary>
/// Where a topic's partitions ended at a moment, or why that could not be learned.
/// </summary>
/// <param name="At">
/// Taken before the brokers were asked, so whatever was written by then lies before
/// <paramref name="Ends"/>.
/// </param>
/// <param name="Ends">By partition. With a problem, the last ones known.</param>
/// <param name="Outages">
/// How many outages there have been, so that a reader that was busy does not miss one.
/// </param>
/// <param name="Problem">Null while the brokers answer.</param>
internal sealed record TopicStatus(DateTimeOffset At, long[] Ends, int Outages, string? Problem)
{
    public int Partitions => Ends.Length;

    public long EndOf(int partition) => Ends.ElementAtOrDefault(partition);
}
