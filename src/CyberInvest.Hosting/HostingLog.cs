using Microsoft.Extensions.Logging;

namespace CyberInvest.Hosting;

/// <summary>
/// Every event that this project logs. A receiver appears by its name only, because its URL is a
/// secret.
/// </summary>
internal static partial class HostingLog
{
    [LoggerMessage(LogLevel.Information, "Listening on {Url}")]
    public static partial void Listening(this ILogger logger, string url);

    [LoggerMessage(
        LogLevel.Warning,
        "A request for {Path} failed, and later failures are not logged: {Cause}"
    )]
    public static partial void RequestFailed(this ILogger logger, string path, string cause);

    [LoggerMessage(
        LogLevel.Information,
        "Not sent to receivers: {Skipped:N0} old {Noun} that opened and closed in the backlog."
    )]
    public static partial void BacklogAlertsSkipped(this ILogger logger, long skipped, string noun);

    [LoggerMessage(
        LogLevel.Warning,
        "Cannot post alerts to the {Receiver}: {Cause}. Retrying for {RetryPeriod}."
    )]
    public static partial void ReceiverFailing(
        this ILogger logger,
        string receiver,
        string cause,
        string retryPeriod
    );

    [LoggerMessage(LogLevel.Information, "Alerts reach the {Receiver} again.")]
    public static partial void ReceiverRecovered(this ILogger logger, string receiver);

    [LoggerMessage(
        LogLevel.Warning,
        "Dropped alerts for the {Receiver}: {Cause}. "
            + "That makes {Dropped:N0} {Noun} since the start."
    )]
    public static partial void AlertsDropped(
        this ILogger logger,
        string receiver,
        string cause,
        long dropped,
        string noun
    );
}
