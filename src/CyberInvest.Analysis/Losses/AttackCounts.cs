using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>The attacks in a stretch, the mean λ while they came, and λ at its end.</summary>
internal readonly record struct DrawnCount(
    double Attacks,
    double MeanIntensity,
    double ClosingIntensity
);

/// <summary>
/// Draws how many attacks one stretch of time holds, without drawing them. The count is inverse
/// Gaussian, which is the limit of the size of many clusters. The count and the closing intensity
/// have the process's own means and variances.
/// </summary>
internal sealed class AttackCounts
{
    private readonly double _years;

    // Three figures that are straight lines in the opening intensity.
    private readonly Line _expectedCount;
    private readonly Line _closingWithoutAttacks;
    private readonly Line _addedByAttacks;

    // Variances, as multiples of the means.
    private readonly double _countDispersion;
    private readonly double _closingDispersion;

    // How much of a surprise in the count shows in the mean intensity, and in the closing one.
    private readonly double _meanShare;
    private readonly double _closingShare;

    /// <param name="attacks">The process.</param>
    /// <param name="typical">The expected intensity when the stretch opens.</param>
    /// <param name="years">Its length.</param>
    public AttackCounts(AttackProcess attacks, double typical, double years)
    {
        _years = years;
        _expectedCount = new Line(
            attacks.ExpectedAttacks(0, years),
            Relaxation.Integral(attacks.Reversion, years)
        );
        _closingWithoutAttacks = new Line(
            attacks.Decayed(0, years),
            Math.Exp(-attacks.Decay * years)
        );
        _addedByAttacks = new Line(
            attacks.ExpectedIntensity(0, years) - _closingWithoutAttacks.AtZero,
            Math.Exp(-attacks.Reversion * years) - _closingWithoutAttacks.Slope
        );

        var mean = attacks.ExpectedAttacks(typical, years);
        var variance = attacks.AttackVariance(typical, years);
        _countDispersion = variance / mean;
        _meanShare = CovarianceWithCount(Followers) / variance;

        var added = AddedByAttacks(typical);
        if (added > 0)
        {
            // Above 1, a low count would take λ below where it would be with no attack at all.
            _closingShare = Math.Min(1, CovarianceWithCount(JumpLeft) / variance * mean / added);

            var explained = Math.Pow(_closingShare * added / mean, 2) * variance;
            var unexplained = Math.Max(0, attacks.IntensityVariance(typical, years) - explained);
            _closingDispersion = unexplained / added;
        }

        // An attack that comes by surprise adds itself and its followers to the count, and what is
        // left of its jump to the closing intensity.
        double Followers(double time) => attacks.Followers(years - time);

        double JumpLeft(double time) =>
            attacks.Jump * Math.Exp(-attacks.Reversion * (years - time));

        double CovarianceWithCount(Func<double, double> effect) =>
            Quadrature.Graded(years, time =>
                attacks.ExpectedIntensity(typical, time) * (1 + Followers(time)) * effect(time)
            );
    }

    /// <summary>Draws the stretch from its opening intensity.</summary>
    public DrawnCount Draw(double intensity, SeededRandom random)
    {
        var expected = _expectedCount.At(intensity);
        var attacks = random.InverseGaussianWith(expected, _countDispersion * expected);
        var meanIntensity = (expected + (_meanShare * (attacks - expected))) / _years;

        var surprise = (attacks / expected) - 1;
        var expectedAdded = AddedByAttacks(intensity) * (1 + (_closingShare * surprise));
        var added = random.InverseGaussianWith(expectedAdded, _closingDispersion * expectedAdded);
        return new DrawnCount(attacks, meanIntensity, _closingWithoutAttacks.At(intensity) + added);
    }

    /// <summary>
    /// What the stretch's own attacks are expected to add to the closing intensity.
    /// </summary>
    private double AddedByAttacks(double intensity) => Math.Max(0, _addedByAttacks.At(intensity));

    private readonly record struct Line(double AtZero, double Slope)
    {
        public double At(double intensity) => AtZero + (Slope * intensity);
    }
}
