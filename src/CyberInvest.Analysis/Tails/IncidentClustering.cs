using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// The factorial cumulants of each threat's count of incidents. Those beyond the mean are zero for
/// a Poisson count, so they hold just what clustering adds.
/// </summary>
internal sealed record IncidentCumulants(double[] Means, double[][] Covariances, double[] Thirds);

/// <summary>
/// Calculates how the incidents of a period cluster, without drawing any attack. Each attack is an
/// incident with a chance q that the defences set, and its followers bring f more on average. The
/// cumulants are sums of powers of q and f over the attacks to expect.
/// </summary>
internal sealed class IncidentClustering
{
    // The forecast is exact over any step. Only the defences are taken as constant in each.
    private const int Steps = 64;

    private readonly Portfolio _portfolio;
    private readonly int _threats;
    private readonly double _stepYears;
    private readonly AttackForecaster _halfStep;

    // By step and threat, as are all the tables here.
    private readonly double[][] _attacks;

    /// <param name="portfolio">The model.</param>
    /// <param name="excitation">The excitation when the period opens.</param>
    /// <param name="years">The period's length.</param>
    public IncidentClustering(Portfolio portfolio, SmallVector excitation, double years)
    {
        _portfolio = portfolio;
        _threats = portfolio.Threats.Length;
        _stepYears = years / Steps;
        _halfStep = portfolio.Attacks.Forecaster(_stepYears / 2);
        _attacks = new double[Steps][];
        for (var step = 0; step < Steps; step++)
        {
            var midway = _halfStep.ExpectedExcitation(excitation);
            var attacks = _halfStep.ExpectedAttacks(excitation) + _halfStep.ExpectedAttacks(midway);
            _attacks[step] = attacks.ToArray();
            excitation = _halfStep.ExpectedExcitation(midway);
        }
    }

    /// <param name="levelsAt">The level of each control, by the years since the opening.</param>
    public IncidentCumulants Under(Func<double, SmallVector> levelsAt)
    {
        var means = new double[_threats];
        var chances = NewTable();
        for (var step = 0; step < Steps; step++)
        {
            var levels = levelsAt((step + 0.5) * _stepYears);
            foreach (var (index, threat) in _portfolio.Threats.Index())
            {
                var usual = threat.IncidentsPerYear.Mean * _portfolio.DefenceFactor(index, levels);
                var steady = usual * (1 - threat.FollowsFeed) * _stepYears;
                chances[step][index] = usual * threat.FollowsFeed / _portfolio.UsualRates[index];
                means[index] += steady + (chances[step][index] * _attacks[step][index]);
            }
        }

        var effects = new Effect[_threats];
        var thirds = new double[_threats];
        ParallelWork.Run(_threats, Trace, progress: null);
        double[][] covariances = [.. effects.Select(CovariancesWith)];
        return new IncidentCumulants(means, covariances, thirds);

        void Trace(int threat)
        {
            var own = NewTable();
            for (var step = 0; step < Steps; step++)
            {
                own[step][threat] = chances[step][threat];
            }

            effects[threat] = new Effect(own, OfFollowers(own));
            thirds[threat] = ThirdCumulant(effects[threat]);
        }

        double[] CovariancesWith(Effect first) =>
            Array.ConvertAll(effects, second => Covariance(first, second));
    }

    private double Covariance(Effect first, Effect second)
    {
        var sum = 0.0;
        for (var step = 0; step < Steps; step++)
        {
            for (var threat = 0; threat < _threats; threat++)
            {
                sum += _attacks[step][threat] * Pairs(first, second, step, threat);
            }
        }

        return sum;
    }

    private double ThirdCumulant(Effect effect)
    {
        var pairs = NewTable();
        for (var step = 0; step < Steps; step++)
        {
            for (var threat = 0; threat < _threats; threat++)
            {
                pairs[step][threat] = Pairs(effect, effect, step, threat);
            }
        }

        var laterPairs = OfFollowers(pairs);
        var sum = 0.0;
        for (var step = 0; step < Steps; step++)
        {
            for (var threat = 0; threat < _threats; threat++)
            {
                var own = effect.Own[step][threat];
                var later = effect.Later[step][threat];
                var singles = later * later * (later + (3 * own));
                var withPairs = 3 * (own + later) * laterPairs[step][threat];
                sum += _attacks[step][threat] * (singles + withPairs);
            }
        }

        return sum;
    }

    /// <summary>The pairs of incidents whose last common ancestor is one attack.</summary>
    private static double Pairs(Effect first, Effect second, int step, int threat)
    {
        var firstLater = first.Later[step][threat];
        var secondLater = second.Later[step][threat];
        return (firstLater * secondLater)
            + (first.Own[step][threat] * secondLater)
            + (second.Own[step][threat] * firstLater);
    }

    /// <summary>
    /// Given what each attack counts for, what all the followers of an attack in the middle of a
    /// step count for, until the period ends.
    /// </summary>
    private double[][] OfFollowers(double[][] worths)
    {
        var terms = _portfolio.Attacks.Terms;
        var followers = NewTable();
        var ofTerms = new double[terms.Length];
        for (var step = Steps - 1; step >= 0; step--)
        {
            ofTerms = _halfStep.WorthAtStart(ofTerms, worths[step]);
            for (var term = 0; term < terms.Length; term++)
            {
                followers[step][terms[term].Source] += terms[term].Jump * ofTerms[term];
            }

            ofTerms = _halfStep.WorthAtStart(ofTerms, worths[step]);
        }

        return followers;
    }

    private double[][] NewTable() =>
        [.. Enumerable.Range(0, Steps).Select(_ => new double[_threats])];

    /// <summary>One threat's incidents from an attack: q by itself, f by its followers.</summary>
    private sealed record Effect(double[][] Own, double[][] Later);
}
