namespace CyberInvest.Tests.Released;

/// <summary>
/// The date stands still, after every input. Timers and elapsed time stay real, so that waiting
/// works.
/// </summary>
internal sealed class FixedClock : TimeProvider
{
    public override DateTimeOffset GetUtcNow() => new(2026, 1, 15, 12, 0, 0, TimeSpan.Zero);
}
