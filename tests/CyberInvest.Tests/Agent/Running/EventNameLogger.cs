using Microsoft.Extensions.Logging;

namespace CyberInvest.Tests.Agent.Running;

/// <summary>Keeps the name of each event.</summary>
internal sealed class EventNameLogger : ILogger
{
    public List<string?> Names { get; } = [];

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    ) => Names.Add(eventId.Name);
}
