using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// Draws how many attacks one stretch of time holds, without drawing them. The count is inverse
/// Gaussian, which is the limit of the size of many clusters. The count and the closing intensity
/// have the process's own means and variances.
/// </summary>
internal sealed class AttackCounts
{
    private readonly double _years;
    private readonly double _fromBaseline;
    private readonly double _perIntensity;
    private readonly double _decayed;
    private readonly double _floor;
    private readonly double _lasting;
    private readonly double _renewed;
    private readonly double _dispersion;
    private readonly double _intensityShare;
    private readonly double _closingShare;
    private readonly double _closingDispersion;

    /// <param name="attacks">The process.</param>
    /// <param name="typical">The expected intensity when the stretch opens.</param>
    /// <param name="years">Its length.</param>
    public AttackCounts(AttackProcess attacks, double typical, double years)
    {
        _years = years;
        _fromBaseline = attacks.ExpectedAttacks(0, years);
        _perIntensity = Relaxation.Integral(attacks.Reversion, years);
        _floor = attacks.Decayed(0, years);
        _decayed = Math.Exp(-attacks.Decay * years);
        _renewed = attacks.ExpectedIntensity(0, years);
        _lasting = Math.Exp(-attacks.Reversion * years);

        // An attack that comes by surprise adds itself and its followers to the count, and what is
        // left of its jump to λ.
        double Followers(double time) =>
            attacks.Jump * Relaxation.Integral(attacks.Reversion, years - time);
        double WithCount(Func<double, double> effect) =>
            Quadrature.Graded(years, time =>
                attacks.ExpectedIntensity(typical, time) * (1 + Followers(time)) * effect(time)
            );
        var mean = attacks.ExpectedAttacks(typical, years);
        var variance = attacks.AttackVariance(typical, years);
        var withClosing = WithCount(time =>
            attacks.Jump * Math.Exp(-attacks.Reversion * (years - time))
        );
        var excess = Excess(typical);
        (_dispersion, _intensityShare) = (variance / mean, WithCount(Followers) / variance);

        // Above 1, a low count would take λ below where it would be with no attack at all.
        _closingShare = excess > 0 ? Math.Min(1, withClosing / variance * mean / excess) : 0;
        var explained = Math.Pow(_closingShare * excess / mean, 2) * variance;
        _closingDispersion =
            excess > 0
                ? Math.Max(0, attacks.IntensityVariance(typical, years) - explained) / excess
                : 0;
    }

    /// <summary>
    /// The attacks, the mean intensity while they came, and the intensity at the end.
    /// </summary>
    public (double Attacks, double Mean, double Closing) Draw(double intensity, SeededRandom random)
    {
        var expected = _fromBaseline + (_perIntensity * intensity);
        var attacks = random.InverseGaussianWith(expected, _dispersion * expected);
        var excess = Excess(intensity) * (1 + (_closingShare * ((attacks / expected) - 1)));
        return (
            attacks,
            (expected + (_intensityShare * (attacks - expected))) / _years,
            _floor
                + (_decayed * intensity)
                + random.InverseGaussianWith(excess, _closingDispersion * excess)
        );
    }

    /// <summary>
    /// What the stretch's own attacks are expected to add to the closing intensity.
    /// </summary>
    private double Excess(double intensity) =>
        Math.Max(0, _renewed - _floor + ((_lasting - _decayed) * intensity));
}
