using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Extensions.Logging;
using Serilog.Parsing;

namespace CyberInvest.Cli.Advising;

/// <summary>
/// Carries the libraries' log events into Serilog. Each keeps its fields and its event name, and
/// gains its whole text as the field Notice, which users' queries rely on.
/// </summary>
internal sealed class NoticeBridge : IDisposable
{
    private const string NoticeProperty = "Notice";

    private readonly SerilogLoggerProvider _provider;

    public NoticeBridge(ILogger target)
    {
        var rewriting = new LoggerConfiguration()
            .AuditTo.Sink(new NoticeSink(target))
            .CreateLogger();
        _provider = new SerilogLoggerProvider(rewriting, dispose: true);
        Logger = _provider.CreateLogger(nameof(CyberInvest));
    }

    public Microsoft.Extensions.Logging.ILogger Logger { get; }

    public void Dispose() => _provider.Dispose();

    private sealed class NoticeSink(ILogger target) : ILogEventSink
    {
        // Under the event's own template, the log file would put quotes around every string.
        private static readonly MessageTemplate Unquoted = new MessageTemplateParser().Parse(
            "{" + NoticeProperty + ":l}"
        );

        public void Emit(LogEvent logEvent)
        {
            var fields = logEvent
                .Properties.Where(field => field.Key != Constants.SourceContextPropertyName)
                .Select(field => new LogEventProperty(field.Key, field.Value));
            var notice = new LogEvent(
                logEvent.Timestamp,
                logEvent.Level,
                logEvent.Exception,
                Unquoted,
                fields
            );
            var text = new ScalarValue(ConsoleSink.PlainText(logEvent));
            notice.AddOrUpdateProperty(new LogEventProperty(NoticeProperty, text));
            target.Write(notice);
        }
    }
}
