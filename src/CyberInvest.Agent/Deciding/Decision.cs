namespace CyberInvest.Agent;

/// <summary>What deciding emits: an output, or else a signal that it passes on.</summary>
internal readonly record struct Decision
{
    public AgentOutput Output { get; private init; }

    public Signal? Signal { get; private init; }

    public static Decision Of(in AgentOutput output) => new() { Output = output };

    public static Decision Of(Signal signal) => new() { Signal = signal };

    public static bool TryGetOutput(in Decision decision, out AgentOutput output)
    {
        output = decision.Output;
        return decision.Signal is null;
    }
}
