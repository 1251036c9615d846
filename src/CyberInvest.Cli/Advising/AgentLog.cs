using System.Runtime.InteropServices;
using CyberInvest.Agent;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Events;
using CyberInvest.Reporting;
using CyberInvest.Solver;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Parsing;

namespace CyberInvest.Cli.Advising;

internal enum LogStyle
{
    /// <summary>Sentences, thinned to what is worth reading.</summary>
    People,

    /// <summary>Every output as a JSON line.</summary>
    Json,

    /// <summary>Warnings only.</summary>
    Quiet,
}

/// <summary>
/// Shows the agent's outputs. Call it from the pipeline's thread; only <see cref="Diagnostics"/> is
/// safe from others.
/// </summary>
internal sealed class AgentLog : IDisposable
{
    /// <summary>Marks the log events that are recommendations or alerts, and says which.</summary>
    public const string AdviceProperty = "Type";

    private const double NotableChange = 0.05;
    private const int MaxReasons = 20;

    private static readonly TimeSpan NotableLateness = TimeSpan.FromMinutes(10);
    private static readonly MessageTemplate OneEntity = new MessageTemplateParser().Parse(
        "{Advice:l}"
    );
    private static readonly MessageTemplate NamedEntity = new MessageTemplateParser().Parse(
        "[{Entity:l}] {Advice:l}"
    );

    private readonly Logger _logger;
    private readonly NoticeBridge _notices;
    private readonly JsonLines? _json;
    private readonly bool _inSentences;
    private readonly Dictionary<string, (DateTimeOffset Time, double Rate)> _lastShown = [];
    private readonly HashSet<string> _reasonsShown = [];
    private Policy _policy;
    private bool _warnedOfRange;
    private bool _warnedOfDrift;
    private bool _warnedOfLateness;

    /// <param name="terminal">Where to write.</param>
    /// <param name="policy">The policy in force.</param>
    /// <param name="style">What goes to standard output.</param>
    /// <param name="extraSink">
    /// Also gets the sentences and diagnostics, with their figures, whatever the style.
    /// </param>
    public AgentLog(
        Terminal terminal,
        Policy policy,
        LogStyle style,
        ILogEventSink? extraSink = null
    )
    {
        // Audited, so that advice which cannot be written stops the agent instead of being lost.
        var configuration = new LoggerConfiguration().AuditTo.Sink(
            new ConsoleSink(terminal, style == LogStyle.People)
        );
        _logger = (
            extraSink is null ? configuration : configuration.WriteTo.Sink(extraSink)
        ).CreateLogger();
        _notices = new NoticeBridge(_logger);
        _json = style == LogStyle.Json ? new JsonLines(terminal.Output) : null;
        _policy = policy;
        _inSentences = style == LogStyle.People || extraSink is not null;
        _warnedOfDrift = style == LogStyle.People;
    }

    /// <summary>For what is not advice. It goes to standard error.</summary>
    public Microsoft.Extensions.Logging.ILogger Diagnostics => _notices.Logger;

    public void UsePolicy(Policy policy)
    {
        _policy = policy;
        _warnedOfRange = false;
    }

    public void Write(AgentOutput output)
    {
        _json?.Write(output, OutputJson.WriteFields);
        if (output.Alert is { } alert)
        {
            Write(alert);
        }
        else
        {
            Write(output.Recommendation.GetValueOrDefault());
        }
    }

    /// <summary>
    /// Reports a record that was set aside, once for each of the first few reasons.
    /// </summary>
    public void SetAside(Reading reading)
    {
        if (_reasonsShown.Count < MaxReasons && _reasonsShown.Add(reading.Reason ?? ""))
        {
            _logger.Warning(
                "{Origin} at {Position}: {Verdict}, as is any other record for the same reason: {Reason}",
                reading.Origin,
                reading.Position,
                reading.Kind == ReadingKind.Rejected ? "rejected" : "ignored",
                reading.Reason
            );
        }
    }

    /// <summary>Returns once every output so far has reached standard output.</summary>
    public void Flush() => _json?.Flush();

    public void Dispose()
    {
        _json?.Dispose();
        _notices.Dispose();
        _logger.Dispose();
    }

    private void Write(in Recommendation recommendation)
    {
        if (recommendation.OutOfRange && !_warnedOfRange)
        {
            _warnedOfRange = true;
            Log(
                recommendation.Time,
                LogEventLevel.Warning,
                recommendation.Entity,
                PolicyWording.OutOfRange(_policy, recommendation.Intensity, recommendation.Level)
            );
        }

        if (!_warnedOfLateness && recommendation.Time - recommendation.CauseTime > NotableLateness)
        {
            _warnedOfLateness = true;
            Log(
                recommendation.Time,
                LogEventLevel.Warning,
                recommendation.Entity,
                Wording.Lateness(recommendation)
            );
        }

        if (!_inSentences)
        {
            return;
        }

        ref var shown = ref CollectionsMarshal.GetValueRefOrAddDefault(
            _lastShown,
            recommendation.Entity,
            out var before
        );
        if (!before || IsNotable(recommendation, shown.Time, shown.Rate))
        {
            Log(
                recommendation.Time,
                LogEventLevel.Information,
                recommendation.Entity,
                Wording.Of(recommendation, before ? shown.Rate : null, _policy.Model),
                (AdviceProperty, "recommendation"),
                ("Id", recommendation.Id),
                ("Rate", recommendation.Rate),
                ("Intensity", recommendation.Intensity),
                ("Level", recommendation.Level),
                ("Spend", recommendation.Spend),
                ("OutOfRange", recommendation.OutOfRange)
            );
            shown = (recommendation.Time, recommendation.Rate);
        }
    }

    private bool IsNotable(
        in Recommendation recommendation,
        DateTimeOffset shownAt,
        double shownRate
    ) =>
        recommendation.Cause is Cause.Period or Cause.Spend
        || recommendation.Time - shownAt
            >= TimeSpan.FromDays(recommendation.Cause == Cause.Tick ? 1 : 14)
        || Math.Abs(recommendation.Rate - shownRate)
            > NotableChange * Math.Max(shownRate, _policy.TypicalRate / 5);

    private void Write(Alert alert)
    {
        var opened = alert.State == AlertState.Opened;
        if (_inSentences)
        {
            Log(
                alert.Time,
                opened ? LogEventLevel.Warning : LogEventLevel.Information,
                alert.Entity,
                Wording.Of(alert, _policy.Model),
                (AdviceProperty, "alert"),
                ("Id", alert.Id),
                ("Kind", OutputJson.Name(alert.Kind)),
                ("State", OutputJson.Name(alert.State))
            );
        }

        // Drift puts every figure in doubt, so it is said even where alerts are not shown in words.
        if (alert.Kind == AlertKind.Drift && opened && !_warnedOfDrift)
        {
            _warnedOfDrift = true;
            Log(alert.Time, LogEventLevel.Warning, alert.Entity, Wording.Of(alert, _policy.Model));
        }
    }

    /// <summary>
    /// Dated by the agent's clock, so that a replay reads as the live log would have.
    /// </summary>
    private void Log(
        DateTimeOffset time,
        LogEventLevel level,
        string entity,
        string advice,
        params (string Name, object Value)[] figures
    ) =>
        _logger.Write(
            new LogEvent(
                time,
                level,
                exception: null,
                entity == Attack.DefaultEntity ? OneEntity : NamedEntity,
                figures
                    .Append((Name: "Entity", Value: entity))
                    .Append((Name: "Advice", Value: advice))
                    .Select(figure => new LogEventProperty(
                        figure.Name,
                        new ScalarValue(figure.Value)
                    ))
            )
        );
}
