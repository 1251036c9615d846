namespace CyberInvest.Model;

/// <summary>How many alerts one threat may raise a year while nothing is wrong.</summary>
/// <param name="Clusters">Of the kind cluster.</param>
/// <param name="FalseAlarms">Of the kind silence, and as many of the kind drift.</param>
internal sealed record AlertAllowance(double Clusters, double FalseAlarms)
{
    /// <summary>One threat's equal share, so that all together keep the whole.</summary>
    public AlertAllowance SharedAmong(int threats) =>
        new(Clusters / threats, FalseAlarms / threats);
}
