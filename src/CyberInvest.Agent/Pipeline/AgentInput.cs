using CyberInvest.Events;

namespace CyberInvest.Agent;

internal enum InputKind
{
    Record,
    Tick,
    End,
    Signal,
}

/// <summary>
/// What a source emits. Time is an input like any other, so deciding never reads a clock. A struct,
/// so that a record allocates nothing.
/// </summary>
internal readonly record struct AgentInput(InputKind Kind, Reading Reading)
{
    /// <summary>
    /// The history is over: clusters that had died down by its last record are closed, without
    /// changing the state.
    /// </summary>
    public static AgentInput End => new(InputKind.End, default);

    /// <summary>The shard that a record belongs to. All other inputs are for every shard.</summary>
    public int Shard { get; init; }

    /// <summary>The message that a record came in, where there is a feed.</summary>
    public FeedMessage Message { get; init; }

    public Signal? Signal { get; private init; }

    public DateTimeOffset Time => Reading.Attack.Time;

    public static AgentInput Of(in Reading reading) => new(InputKind.Record, reading);

    public static AgentInput OfSignal(Signal signal) =>
        new(InputKind.Signal, default) { Signal = signal };

    /// <summary>
    /// The clock has reached <paramref name="now"/> and no earlier record is waiting. Sources get
    /// their ticks from a <see cref="Ticker"/>.
    /// </summary>
    public static AgentInput Tick(DateTimeOffset now) =>
        new(InputKind.Tick, new Reading(ReadingKind.Ignored, new Attack(now)));
}
