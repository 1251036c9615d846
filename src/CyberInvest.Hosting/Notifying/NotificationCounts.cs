namespace CyberInvest.Hosting;

/// <summary>What has become of the alerts for one receiver.</summary>
/// <param name="Sent">Alerts that the receiver accepted, reminders included.</param>
/// <param name="Dropped">Alerts given up on.</param>
/// <param name="Failures">Requests that failed.</param>
/// <param name="Waiting">Alerts queued or being sent.</param>
internal readonly record struct NotificationCounts(
    long Sent,
    long Dropped,
    long Failures,
    int Waiting
);
