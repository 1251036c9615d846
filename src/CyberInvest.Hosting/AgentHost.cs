using CyberInvest.Agent;
using Microsoft.Extensions.Logging;

namespace CyberInvest.Hosting;

/// <summary>
/// Serves an agent's state and metrics, and posts its alerts, until it is disposed. Create it
/// before the agent runs, so that it sees every output.
/// </summary>
internal sealed class AgentHost : IDisposable
{
    private readonly Notifier? _notifier;
    private readonly AgentInspector? _inspector;
    private readonly IDisposable? _historySubscription;
    private readonly WebServer? _server;

    public AgentHost(RunningAgent agent, HostSettings settings, TimeProvider clock, ILogger logger)
    {
        if (settings.Receivers.Count > 0)
        {
            _notifier = new Notifier(
                agent,
                settings.Receivers,
                settings.NotifyBacklog,
                clock,
                logger
            );
        }

        if (settings.Access is null)
        {
            return;
        }

        try
        {
            var history = new RecentHistory(agent.Status.Policy.Attacks);
            _historySubscription = agent.Outputs.Subscribe(history.Add);
            _inspector = new AgentInspector(agent, clock);

            var state = new StateJson(_inspector, history);
            var metrics = new AgentMetrics(
                _inspector,
                _notifier?.Senders ?? [],
                settings.LabelledEntities
            );
            var endpoints = new AgentEndpoints(settings.Access, _inspector, state, metrics, logger);
            _server = new WebServer(settings.Access.Address, endpoints.Answer);
            logger.Listening(_server.Url);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>
    /// At the end of the input, posts the alerts still open and waits for the receivers.
    /// </summary>
    /// <returns>False if any alert was dropped.</returns>
    public bool FinishNotifying() => _notifier is null || _notifier.Finish();

    public void Dispose()
    {
        _server?.Dispose();
        _historySubscription?.Dispose();
        _inspector?.Dispose();
        _notifier?.Dispose();
    }
}
