using CyberInvest.Events;

namespace CyberInvest.Agent;

internal enum InputKind
{
    Record,
    Tick,
    End,
}

/// <summary>
/// Something that reaches the agent. Time is an input like any other, so the agent never reads a
/// clock.
/// </summary>
internal readonly record struct AgentInput(InputKind Kind, Reading Reading)
{
    /// <summary>
    /// The history is over: clusters that had died down by its last record are closed, without
    /// changing the state.
    /// </summary>
    public static AgentInput End => new(InputKind.End, default);

    public DateTimeOffset Time => Reading.Attack.Time;

    public static AgentInput Of(in Reading reading) => new(InputKind.Record, reading);

    /// <summary>
    /// The clock has reached <paramref name="now"/> and no earlier record is waiting. Cheap: send
    /// one every second.
    /// </summary>
    public static AgentInput Tick(DateTimeOffset now) =>
        new(InputKind.Tick, new(ReadingKind.Ignored, new(now)));
}
