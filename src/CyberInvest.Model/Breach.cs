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
    public double Probability(double level)
    {
        var strength = (A * level) + 1;
        if (Class == BreachClass.Exponential)
        {
            return Math.Pow(Vulnerability, strength);
        }

        // The usual exponent needs no power, which is slow.
        return B == 1 ? Vulnerability / strength : Vulnerability * Math.Pow(strength, -B);
    }

    /// <summary>−S′(h), the chance that one more unit of level removes.</summary>
    internal double Reduction(double level)
    {
        if (Vulnerability == 0)
        {
            return 0;
        }

        if (Class == BreachClass.Exponential)
        {
            return A * Probability(level) * -Math.Log(Vulnerability);
        }

        return A * Probability(level) * (B / ((A * level) + 1));
    }

    /// <summary>S″(h)/−S′(h), how fast the returns to security diminish. Zero or more.</summary>
    internal double Curvature(double level)
    {
        if (Vulnerability == 0)
        {
            return 0;
        }

        if (Class == BreachClass.Exponential)
        {
            return -A * Math.Log(Vulnerability);
        }

        return A * (B + 1) / ((A * level) + 1);
    }
}
