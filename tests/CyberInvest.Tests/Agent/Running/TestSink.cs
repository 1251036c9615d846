using CyberInvest.Agent;

namespace CyberInvest.Tests.Agent.Running;

/// <summary>
/// A sink that, like a producer, holds outputs until it is flushed and loses them in a crash.
/// </summary>
internal sealed class TestSink(Action<string>? step = null) : IOutputSink
{
    private const int Capacity = 100;

    private readonly List<AgentOutput> _held = [];
    private volatile bool _isDead;

    public string Name => "the test sink";

    public List<AgentOutput> Acknowledged { get; } = [];

    /// <summary>How a dead sink lets time pass.</summary>
    public Action<TimeSpan> Sleep { get; init; } = Thread.Sleep;

    public bool IsDead
    {
        get => _isDead;
        set => _isDead = value;
    }

    public bool TryWrite(in AgentOutput output)
    {
        var room = _held.Count < Capacity;
        if (room)
        {
            _held.Add(output);
        }

        return room;
    }

    public bool TryReject(in Rejection rejection) => true;

    public void EndBatch() => step?.Invoke("outputs written");

    public bool TryFlush(TimeSpan wait)
    {
        if (_held.Count == 0)
        {
            return true;
        }

        if (IsDead)
        {
            Sleep(wait);
            return false;
        }

        Acknowledged.AddRange(_held[..(_held.Count / 2)]);
        step?.Invoke("outputs half acknowledged");
        Acknowledged.AddRange(_held[(_held.Count / 2)..]);
        _held.Clear();
        step?.Invoke("outputs acknowledged");
        return true;
    }
}
