namespace CyberInvest.Model;

/// <summary>Gordon and Loeb's two families of breach function.</summary>
public enum BreachClass
{
    /// <summary>Class 1: S(h) = v/(ah + 1)^b.</summary>
    Power = 1,

    /// <summary>Class 2: S(h) = v^(ah + 1).</summary>
    Exponential = 2,
}

/// <summary>The chance that an attack succeeds, as the security level rises.</summary>
/// <param name="Class">The family of the function.</param>
/// <param name="Vulnerability">v, the chance at level zero.</param>
/// <param name="A">a, how much one unit of money achieves.</param>
/// <param name="B">b, the exponent of class 1; class 2 has none.</param>
public sealed record Breach(BreachClass Class, double Vulnerability, double A, double B = 1)
{
    /// <summary>S(h), the chance that an attack succeeds at a security level.</summary>
    public double Probability(double level) =>
        Class switch
        {
            BreachClass.Exponential => Math.Pow(Vulnerability, (A * level) + 1),
            _ when B == 1 => Vulnerability / ((A * level) + 1),
            _ => Vulnerability * Math.Pow((A * level) + 1, -B),
        };

    /// <summary>−S′(h), the chance that one more unit of level removes.</summary>
    internal double Reduction(double level) =>
        Vulnerability == 0
            ? 0
            : A
                * Probability(level)
                * (
                    Class == BreachClass.Exponential
                        ? -Math.Log(Vulnerability)
                        : B / ((A * level) + 1)
                );
}
