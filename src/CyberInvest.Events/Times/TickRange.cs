namespace CyberInvest.Events;

/// <summary>From the earliest of some times to the latest.</summary>
internal readonly record struct TickRange(long Start, long End)
{
    public TickRange Including(long ticks) => new(Math.Min(Start, ticks), Math.Max(End, ticks));
}
