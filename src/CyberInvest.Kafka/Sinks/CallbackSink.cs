using CyberInvest.Agent;

namespace CyberInvest.Kafka;

/// <summary>A library user's callbacks as a sink. Returning acknowledges an output.</summary>
internal sealed class CallbackSink(Action<AgentOutput> write, Action<string> warn) : IOutputSink
{
    public string Name => "the host";

    public bool TryWrite(in AgentOutput output)
    {
        write(output);
        return true;
    }

    public bool TryReject(in Rejection rejection)
    {
        var reading = rejection.Reading;
        warn($"{reading.Origin} at {reading.Position}: {reading.Reason}");
        return true;
    }

    public void EndBatch() { }

    public bool TryFlush(TimeSpan wait) => true;
}
