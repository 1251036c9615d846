using System.Runtime.CompilerServices;

namespace CyberInvest.Agent;

internal static class OutputList
{
    /// <summary>
    /// Alerts are rare and an output is large. Inlined, this would make every step clear room for
    /// one.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void AddAlert(this List<AgentOutput> outputs, Alert alert) =>
        outputs.Add(AgentOutput.Of(alert));
}
