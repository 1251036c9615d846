using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace CyberInvest.Tests.Support;

internal sealed record LoggedEvent(
    LogLevel Level,
    string Text,
    IReadOnlyDictionary<string, object?> Fields
);

/// <summary>Keeps all that is logged, from any thread.</summary>
internal sealed class CollectingLogger : ILogger
{
    private readonly ConcurrentQueue<LoggedEvent> _events = new();

    public IReadOnlyList<LoggedEvent> Events => [.. _events];

    public IReadOnlyList<string> Lines => [.. _events.Select(logged => logged.Text)];

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        var fields = state as IEnumerable<KeyValuePair<string, object?>> ?? [];
        _events.Enqueue(
            new LoggedEvent(logLevel, formatter(state, exception), fields.ToDictionary())
        );
    }
}
