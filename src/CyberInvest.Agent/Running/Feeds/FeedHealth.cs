namespace CyberInvest.Agent;

/// <summary>How a feed stands.</summary>
/// <param name="CaughtUpAt">
/// All that the source held at this time has been applied. Null during a backlog or an outage.
/// </param>
/// <param name="Lag">Messages, or for a file bytes, not yet applied.</param>
/// <param name="Problem">Why the source cannot be read.</param>
internal readonly record struct FeedHealth(
    DateTimeOffset? CaughtUpAt,
    long Lag,
    string? Problem = null
);
