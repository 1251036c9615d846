using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>How fast the returns to security diminish. Both figures are zero or more.</summary>
internal static class Curvature
{
    /// <summary>S″(h)/−S′(h).</summary>
    public static double OfReduction(Breach breach, double level) =>
        breach switch
        {
            { Vulnerability: 0 } => 0,
            { Class: BreachClass.Exponential } => -breach.A * Math.Log(breach.Vulnerability),
            _ => breach.A * (breach.B + 1) / ((breach.A * level) + 1),
        };

    /// <summary>−U″(h).</summary>
    public static double OfTerminalValue(Economics economics, double level) =>
        economics is { TerminalWeight: 0 } or { TerminalExponent: 1 }
            ? 0
            : (1 - economics.TerminalExponent) * economics.TerminalSlope(level) / level;
}
