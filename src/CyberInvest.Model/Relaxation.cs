namespace CyberInvest.Model;

/// <summary>
/// Integrals of e^(−kt) that stay accurate as k·t goes to zero, where the textbook forms cancel.
/// </summary>
internal static class Relaxation
{
    /// <summary>∫₀ᵗ e^(−ks) ds.</summary>
    public static double Integral(double rate, double time)
    {
        // Every decision step calls this, so it has a short series of its own.
        var x = rate * time;
        return x > 0.01
            ? (1 - Math.Exp(-x)) / rate
            : time
                * (
                    1
                    - (
                        x
                        * (
                            0.5
                            - (
                                x
                                * (
                                    (1.0 / 6)
                                    - (x * ((1.0 / 24) - (x * ((1.0 / 120) - (x * (1.0 / 720))))))
                                )
                            )
                        )
                    )
                );
    }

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
