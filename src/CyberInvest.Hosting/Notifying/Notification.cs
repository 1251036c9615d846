using CyberInvest.Agent;

namespace CyberInvest.Hosting;

/// <summary>An alert's opening or closing, with the sentence that people read.</summary>
internal sealed record Notification(Alert Alert, string Text);
