using System.Globalization;
using CyberInvest.Cli.Shell;
using CyberInvest.Text;
using Serilog.Core;
using Serilog.Events;
using Serilog.Parsing;

namespace CyberInvest.Cli.Advising;

/// <summary>
/// One readable line an event: advice on standard output, diagnostics on standard error.
/// </summary>
internal sealed class ConsoleSink(Terminal terminal, bool showAdvice) : ILogEventSink
{
    private const string Red = "\e[31m";
    private const string Yellow = "\e[33m";
    private const string DefaultColour = "\e[0m";

    public void Emit(LogEvent logEvent)
    {
        var isAdvice = logEvent.Properties.ContainsKey(AgentLog.AdviceProperty);
        if (isAdvice && !showAdvice)
        {
            return;
        }

        var text = SafeText.Line(PlainText(logEvent), SafeText.WholeLineLimit);
        var line = $"{Figures.Time(logEvent.Timestamp)} {Label(logEvent.Level)} {text}";
        if (terminal.UsesColour)
        {
            line = Coloured(line, logEvent.Level);
        }

        var writer = isAdvice ? terminal.Out : terminal.Error;
        writer.WriteLine(line);
    }

    /// <summary>The event's message, without the quotes that Serilog puts around strings.</summary>
    public static string PlainText(LogEvent logEvent) =>
        string.Concat(logEvent.MessageTemplate.Tokens.Select(token => Render(token, logEvent)));

    private static string Label(LogEventLevel level) =>
        level switch
        {
            >= LogEventLevel.Error => "ERR",
            LogEventLevel.Warning => "WRN",
            _ => "INF",
        };

    private static string Coloured(string line, LogEventLevel level) =>
        level switch
        {
            >= LogEventLevel.Error => Red + line + DefaultColour,
            LogEventLevel.Warning => Yellow + line + DefaultColour,
            _ => line,
        };

    private static string Render(MessageTemplateToken token, LogEvent logEvent)
    {
        if (token is PropertyToken property)
        {
            var value = logEvent.Properties.GetValueOrDefault(property.PropertyName) as ScalarValue;
            if (value?.Value is string text)
            {
                return text;
            }
        }

        using var writer = new StringWriter();
        token.Render(logEvent.Properties, writer, CultureInfo.InvariantCulture);
        return writer.ToString();
    }
}
