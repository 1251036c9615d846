using CyberInvest.Agent;
using CyberInvest.Cli.Shell;
using CyberInvest.Hosting;
using Serilog.Core;

namespace CyberInvest.Cli.Monitoring;

/// <summary>All that watches one agent: the log files, the web server and the notifier.</summary>
internal sealed class AgentMonitor(MonitorSettings settings, Terminal terminal) : IDisposable
{
    private readonly LogFile? _logFile = settings.LogPath is null
        ? null
        : new(settings.LogPath, terminal);

    /// <summary>For the agent's log.</summary>
    public ILogEventSink? LogSink => _logFile;

    /// <summary>Serves and notifies for as long as <paramref name="run"/> lasts.</summary>
    /// <param name="agent">An agent that has not started yet.</param>
    /// <param name="notices">Where to say what happens.</param>
    /// <param name="run">
    /// Runs the agent, until the end of its input or until the terminal is told to stop.
    /// </param>
    /// <returns>
    /// False if the agent reached the end of its input and some alerts were dropped.
    /// </returns>
    public bool Watch(RunningAgent agent, Notices notices, Action run)
    {
        try
        {
            using var notifier =
                settings.Receivers.Count == 0
                    ? null
                    : new Notifier(
                        agent,
                        settings.Receivers,
                        settings.NotifyBacklog,
                        terminal.Clock,
                        notices
                    );
            using var view = new AgentInspector(agent, terminal.Clock);
            var past = new RecentHistory(agent.Status.Policy.Model.Attacks);
            using var remembering = settings.Access is null
                ? null
                : agent.Outputs.Subscribe(past.Add);
            var metrics = new AgentMetrics(
                view,
                notifier?.Outboxes ?? [],
                settings.LabelledEntities
            );
            using var server = settings.Access is { } gate
                ? new WebServer(
                    gate.Address,
                    new AgentEndpoints(gate, view, new(view, past), metrics, notices).Answer
                )
                : null;
            if (server is not null)
            {
                notices.Inform($"Listening on {server.Url}");
            }

            run();
            return terminal.Stop.IsCancellationRequested || notifier?.Finish() != false;
        }
        catch (Exception fault)
        {
            // Whoever reads only the files must learn why the agent died.
            _logFile?.Logger.Fatal("{Error:l}", fault.Message);
            throw;
        }
    }

    public void Dispose() => _logFile?.Close();
}
