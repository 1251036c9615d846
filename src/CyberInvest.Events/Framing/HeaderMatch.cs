namespace CyberInvest.Events;

/// <summary>The header that <see cref="HeaderSearch"/> found.</summary>
/// <param name="Header">The names of the columns.</param>
/// <param name="Length">The bytes that it and any titles above it take up.</param>
/// <param name="HasTimes">Whether the first rows hold times.</param>
/// <param name="HasTimeHeading">Whether a heading sounds like a time's.</param>
internal sealed record HeaderMatch(
    TableHeader Header,
    int Length,
    bool HasTimes,
    bool HasTimeHeading
);
