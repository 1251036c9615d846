using Microsoft.Extensions.Logging;

namespace CyberInvest.Agent;

/// <summary>
/// Where a running agent says what is happening to it. The text may quote users' data, and may come
/// from any thread.
/// </summary>
internal sealed record Notices(Action<string> Inform, Action<string> Warn)
{
    public static Notices Silent { get; } = new(_ => { }, _ => { });

    public static Notices To(ILogger logger) =>
        new(
            text => NoticeLog.Write(logger, LogLevel.Information, text),
            text => NoticeLog.Write(logger, LogLevel.Warning, text)
        );
}

internal static partial class NoticeLog
{
    [LoggerMessage(Message = "{Notice}")]
    public static partial void Write(ILogger logger, LogLevel level, string notice);
}
