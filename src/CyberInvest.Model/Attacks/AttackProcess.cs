namespace CyberInvest.Model;

/// <summary>Attacks as a Hawkes process: dλ = ξ(α − λ)dt + β dN. Rates are per year.</summary>
/// <param name="Baseline">α, the attack rate when all is quiet.</param>
/// <param name="Decay">ξ, how fast the intensity falls back after an attack.</param>
/// <param name="Jump">β, what each attack adds to the intensity; 0 is the Poisson model.</param>
public sealed record AttackProcess(double Baseline, double Decay, double Jump)
{
    /// <summary>λ₀, the intensity at the start. The default is the baseline.</summary>
    public double Initial { get; init; } = Baseline;

    /// <summary>β/ξ, the share of attacks that follow from an earlier one.</summary>
    public double BranchingRatio => Jump / Decay;

    /// <summary>αξ/(ξ − β), attacks a year in the long run.</summary>
    public double LongRunMean => Baseline / (1 - BranchingRatio);

    /// <summary>
    /// ξ − β, the rate at which the expected intensity returns to its long-run mean.
    /// </summary>
    internal double Reversion => Decay - Jump;

    /// <summary>The intensity after a stretch with no attack.</summary>
    internal double Decayed(double intensity, double years) =>
        Relaxation.Value(intensity, Baseline, Decay, years);

    /// <summary>∫λ dt over a stretch with no attack.</summary>
    internal double Compensator(double intensity, double years) =>
        Relaxation.Area(intensity, Baseline, Decay, years);

    /// <summary>E[λ] some years after it stood at <paramref name="intensity"/>.</summary>
    internal double ExpectedIntensity(double intensity, double years) =>
        (intensity * Math.Exp(-Reversion * years))
        + (Baseline * Decay * Relaxation.Integral(Reversion, years));

    /// <summary>Var(λ) some years after it stood at <paramref name="intensity"/>.</summary>
    internal double IntensityVariance(double intensity, double years)
    {
        var memory = Relaxation.Integral(Reversion, years);
        var fromStart = intensity * Math.Exp(-Reversion * years);
        var fromBaseline = Baseline * Decay * memory / 2;
        return Jump * Jump * memory * (fromStart + fromBaseline);
    }

    /// <summary>E[N], the attacks expected over the next years.</summary>
    internal double ExpectedAttacks(double intensity, double years) =>
        (intensity * Relaxation.Integral(Reversion, years))
        + (Baseline * Decay * years * years * Relaxation.Phi(2, -Reversion * years));

    /// <summary>
    /// Var(N) over the next years: each attack's surprise, amplified by the followers it still has
    /// time to cause.
    /// </summary>
    internal double AttackVariance(double intensity, double years)
    {
        return Quadrature.Graded(years, VarianceAddedAt);

        double VarianceAddedAt(double time)
        {
            var amplification = 1 + Followers(years - time);
            return ExpectedIntensity(intensity, time) * amplification * amplification;
        }
    }

    /// <summary>The attacks that one attack brings within some years, in all generations.</summary>
    internal double Followers(double years) => Jump * Relaxation.Integral(Reversion, years);
}
