namespace CyberInvest.Agent;

/// <summary>One threat's part of a portfolio's recommendation.</summary>
public sealed record ThreatIntensity
{
    internal ThreatIntensity(string name, double intensity)
    {
        Name = name;
        Intensity = intensity;
    }

    /// <summary>Its name in the portfolio.</summary>
    public string Name { get; }

    /// <summary>λ, its attacks a year at this moment. It is 0 for a threat with no feed.</summary>
    public double Intensity { get; }
}
