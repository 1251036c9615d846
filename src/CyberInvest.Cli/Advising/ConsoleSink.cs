using CyberInvest.Cli.Shell;
using CyberInvest.Text;
using Serilog.Core;
using Serilog.Events;

namespace CyberInvest.Cli.Advising;

/// <summary>
/// One readable line an event: advice on standard output, diagnostics on standard error.
/// </summary>
internal sealed class ConsoleSink(Terminal terminal, bool showAdvice) : ILogEventSink
{
    public void Emit(LogEvent logEvent)
    {
        var isAdvice = logEvent.Properties.ContainsKey(AgentLog.AdviceProperty);
        if (isAdvice && !showAdvice)
        {
            return;
        }

        var text = PlainText(logEvent);
        var (label, colour) = logEvent.Level switch
        {
            >= LogEventLevel.Error => ("ERR", "31"),
            LogEventLevel.Warning => ("WRN", "33"),
            _ => ("INF", null),
        };
        var line = $"{Figures.Time(logEvent.Timestamp)} {label} {SafeText.Line(text, 2000)}";
        var coloured =
            colour is not null
            && terminal.IsInteractive
            && !terminal.Environment.ContainsKey("NO_COLOR");
        (isAdvice ? terminal.Out : terminal.Error).WriteLine(
            coloured ? $"\e[{colour}m{line}\e[0m" : line
        );
    }

    /// <summary>The event's message, without the quotes that Serilog puts around strings.</summary>
    public static string PlainText(LogEvent logEvent) =>
        string.Concat(logEvent.MessageTemplate.Tokens.Select(token => Render(token, logEvent)));

    private static string Render(Serilog.Parsing.MessageTemplateToken token, LogEvent logEvent)
    {
        if (
            token is Serilog.Parsing.PropertyToken hole
            && logEvent.Properties.GetValueOrDefault(hole.PropertyName)
                is ScalarValue { Value: string text }
        )
        {
            return text;
        }

        using var writer = new StringWriter();
        token.Render(
            logEvent.Properties,
            writer,
            System.Globalization.CultureInfo.InvariantCulture
        );
        return writer.ToString();
    }
}
