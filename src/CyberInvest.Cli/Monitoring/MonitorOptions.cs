using System.CommandLine;
using CyberInvest.Cli.Configuration;
using CyberInvest.Cli.Shell;
using CyberInvest.Hosting;

namespace CyberInvest.Cli.Monitoring;

/// <summary>How an agent is to be watched. All of it is off by default.</summary>
internal sealed record MonitorSettings(
    HttpAccessPolicy? Access,
    int LabelledEntities,
    string? LogPath,
    IReadOnlyList<Receiver> Receivers,
    bool NotifyBacklog
);

/// <summary>The options that say how a running agent is watched.</summary>
internal sealed class MonitorOptions
{
    private const int DefaultLabelled = 100;
    private const int MaxLabelled = 10_000;

    private readonly Option<string?> _listen = new("--listen")
    {
        Description =
            "Serve the live page, /healthz, /readyz, /metrics and /api/state here. Port 0 picks a free one.",
        HelpName = "127.0.0.1:PORT",
    };

    private readonly SecretOption _token = new(
        "--token",
        "text",
        "What requests must send. Required on any address but loopback. Repeatable."
    );
    private readonly Option<int?> _labelled = Options.Parsed(
        "--metrics-entities",
        $"How many entities get metrics of their own. Default: {DefaultLabelled}.",
        "count",
        $"a whole number from 0 to {MaxLabelled}",
        text =>
            int.TryParse(text, out var count) && count is >= 0 and <= MaxLabelled
                ? count
                : (int?)null
    );

    private readonly SecretOption _webhook = new(
        Webhook.Flag,
        "url",
        "Post each alert here as JSON. Repeatable."
    );
    private readonly SecretOption _alertmanager = new(
        Alertmanager.Flag,
        "url",
        "Keep this Prometheus Alertmanager told of open alerts. Repeatable."
    );
    private readonly Option<bool> _notifyBacklog = new("--notify-backlog")
    {
        Description = "Also post old alerts that opened and closed in a backlog.",
    };
    private readonly Option<string?> _logFile = new("--log-file")
    {
        Description = "Also log to rolling JSON files of this name.",
        HelpName = "file",
    };

    public void AddTo(Command command) =>
        Array.ForEach<Option>(
            [
                _listen,
                _token,
                _token.FromFile,
                _labelled,
                _webhook,
                _webhook.FromFile,
                _alertmanager,
                _alertmanager.FromFile,
                _notifyBacklog,
                _logFile,
            ],
            command.Options.Add
        );

    /// <summary>Checks the options, and opens nothing.</summary>
    public MonitorSettings Bind(ParseResult parsed) =>
        new(
            parsed.GetValue(_listen) is { } address ? new(address, _token.Values(parsed)) : null,
            parsed.GetValue(_labelled) ?? DefaultLabelled,
            parsed.GetValue(_logFile),
            [
                .. _webhook.Values(parsed).Select((url, ordinal) => new Webhook(url, ordinal)),
                .. _alertmanager
                    .Values(parsed)
                    .Select((url, ordinal) => new Alertmanager(url, ordinal)),
            ],
            parsed.GetValue(_notifyBacklog)
        );
}
