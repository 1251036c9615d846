namespace CyberInvest.Model;

/// <summary>Integrals of e^(−kt) that stay accurate as k·t goes to zero, where the textbook forms cancel.</summary>
internal static class Relaxation
{
    /// <summary>∫₀ᵗ e^(−ks) ds.</summary>
    public static double Integral(double rate, double time) => time * Phi(1, -rate * time);

    /// <summary>φₙ(x) = Σ xᵏ/(k + n)!, for x ≤ 0.</summary>
    public static double Phi(int order, double x)
    {
        var inverseFactorial = 1.0;
        if (x < -1)
        {
            var phi = Math.Exp(x);
            for (var n = 1; n <= order; n++)
            {
                phi = (phi - inverseFactorial) / x;
                inverseFactorial /= n;
            }

            return phi;
        }

        var sum = 1.0;
        for (var k = 18; k > 0; k--)
        {
            sum = 1 + (sum * x / (k + order));
        }

        for (var n = 2; n <= order; n++)
        {
            inverseFactorial /= n;
        }

        return sum * inverseFactorial;
    }
}
