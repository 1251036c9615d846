namespace CyberInvest.Model;

/// <summary>One kind of attack.</summary>
/// <param name="Name">What identifies it from one model to the next.</param>
/// <param name="Baseline">α, its attacks a year when all is quiet.</param>
internal sealed record Threat(string Name, double Baseline)
{
    /// <summary>The name of the only threat in the paper's model.</summary>
    public const string DefaultName = "default";
}
