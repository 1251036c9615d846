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
    internal string Entity => Alert?.Entity ?? Recommendation.GetValueOrDefault().Entity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static AgentOutput Of(in Recommendation recommendation) =>
        new(recommendation, Alert: null);

    internal static AgentOutput Of(Alert alert) => new(Recommendation: null, alert);
}
