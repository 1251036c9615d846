namespace CyberInvest.Events;

/// <summary>Where every record went.</summary>
internal readonly record struct RecordCounts(
    long Attacks,
    long Spends,
    long Ignored,
    long Duplicates,
    long Grouped,
    long Rejected
)
{
    public long Records => Attacks + Spends + Ignored + Duplicates + Grouped + Rejected;

    public static RecordCounts operator +(RecordCounts a, RecordCounts b) =>
        new(
            a.Attacks + b.Attacks,
            a.Spends + b.Spends,
            a.Ignored + b.Ignored,
            a.Duplicates + b.Duplicates,
            a.Grouped + b.Grouped,
            a.Rejected + b.Rejected
        );
}
