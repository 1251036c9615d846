using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace CyberInvest.Agent;

/// <summary>
/// A recommendation or an alert; exactly one is set. A struct, so that a decision allocates
/// nothing.
/// </summary>
/// <param name="Recommendation">The recommendation, if it is one.</param>
/// <param name="Alert">The alert, if it is one.</param>
public readonly record struct AgentOutput(Recommendation? Recommendation, Alert? Alert)
{
    private readonly Recommendation? _recommendation = Recommendation;

    /// <summary>The recommendation, if it is one.</summary>
    public Recommendation? Recommendation
    {
        get => _recommendation;
        init => _recommendation = value;
    }

    /// <summary>The recommendation without a copy of it. It is empty for an alert.</summary>
    [UnscopedRef]
    internal ref readonly Recommendation Advice =>
        ref Nullable.GetValueRefOrDefaultRef(in _recommendation);

    internal string Entity => Alert?.Entity ?? Advice.Entity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static AgentOutput Of(in Recommendation recommendation) =>
        new(recommendation, Alert: null);

    internal static AgentOutput Of(Alert alert) => new(Recommendation: null, alert);
}
