using CyberInvest.Events;

namespace CyberInvest.Agent;

/// <summary>A record that was rejected, or that the agent itself ignored.</summary>
/// <param name="Reading">The record, with the reason.</param>
/// <param name="Message">The message it came in, whose bytes last until the next poll.</param>
internal readonly record struct Rejection(Reading Reading, FeedMessage Message);
