using CyberInvest.Agent;
using CyberInvest.Cli.Advising;

namespace CyberInvest.Cli.Running;

/// <summary>
/// The agent's log as a sink. A reader of standard output that falls behind blocks the write, and
/// so the agent.
/// </summary>
internal sealed class LogSink(AgentLog log) : IOutputSink
{
    public string Name => "standard output";

    public bool TryWrite(in AgentOutput output)
    {
        log.Write(output);
        return true;
    }

    public bool TryReject(in Rejection rejection)
    {
        log.SetAside(rejection.Reading);
        return true;
    }

    public void EndBatch() => log.Flush();

    public bool TryFlush(TimeSpan wait) => true;
}
