namespace CyberInvest.Events;

/// <summary>Records ignored or rejected for one reason, and the line of the first.</summary>
internal sealed record SkippedRecords(ReadingKind Kind, string Reason, long Line)
{
    public long Count { get; set; }
}
