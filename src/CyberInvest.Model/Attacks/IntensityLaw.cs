namespace CyberInvest.Model;

/// <summary>
/// The long-run distribution of λ, and how often λ climbs from its mean to any higher level.
/// </summary>
/// <remarks>
/// In x = (λ − α)/β, with time in units of 1/ξ, decay carries x·p(x) down through each level and
/// attacks carry as much up: x·p(x) = ∫ (μ + ny) p(y) dy over (x − 1, x), with μ = α/ξ and n = β/ξ.
/// Paths that have not reached u since they were last at the mean have density p − J·g, where g
/// solves the same balance plus a unit source at the mean. None are at u, so the rate of climbs is
/// J = p(u)/g(u). Unlike simulation, this is as good for one climb in a million attacks as for one
/// in ten.
/// </remarks>
internal sealed class IntensityLaw
{
    // Once λ's spread is thousands of jumps it is a diffusion, and a narrower process of the same
    // shape stands in for it. These bound the stand-in's μ, its spread and its 1 − n.
    private const double LargestMu = 1e5;
    private const double LargestSpread = 2000;
    private const double LeastGap = 1e-3;

    // The grid reaches this many standard deviations from the mean, and this many e-folds further
    // into either tail. Next to no probability lies beyond.
    private const double SpreadsBelow = 10;
    private const double SpreadsAbove = 8;
    private const double TailFolds = 20;

    // About this many nodes take a few milliseconds, and each jump needs several.
    private const double NodeBudget = 2e5;
    private const int FewestNodesPerJump = 8;
    private const int MostNodesPerJump = 256;

    // A level that was read from a node must lead back to that node, whatever the rounding.
    private const double NodeRounding = 1e-6;

    private readonly double _firstLevel;
    private readonly double _levelStep;
    private readonly double[] _shareBelow;
    private readonly double[] _climbsPerYear;

    public IntensityLaw(AttackProcess attacks)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(attacks.Jump);

        var trueMu = attacks.Baseline / attacks.Decay;
        var trueGap = 1 - attacks.BranchingRatio;
        var mu = Math.Min(trueMu, LargestMu);
        var gap = Math.Max(trueGap, Math.Max(Math.Sqrt(mu / 2) / LargestSpread, LeastGap));
        var mean = mu / gap;
        var balance = BalanceAround(mean, mu, gap);

        var stationary = balance.Stationary();
        var meanNode = (int)Math.Ceiling((mean - balance.From) * balance.NodesPerJump);
        var fluxFromMean = balance.FluxFromSource(meanNode);
        var totalMass = stationary.Masses.Sum();
        var timeScale = attacks.Decay * trueGap / gap;

        _shareBelow = new double[stationary.Flux.Length];
        _climbsPerYear = new double[stationary.Flux.Length];
        for (var i = 1; i < stationary.Flux.Length; i++)
        {
            _shareBelow[i] = _shareBelow[i - 1] + (stationary.Masses[i] / totalMass);
            if (i <= meanNode)
            {
                _climbsPerYear[i] = double.PositiveInfinity;
            }
            else
            {
                _climbsPerYear[i] = timeScale * stationary.Flux[i] / (fluxFromMean[i] * totalMass);
            }
        }

        var levelScale = attacks.Jump * Math.Sqrt(trueMu / mu) * gap / trueGap;
        _firstLevel = attacks.LongRunMean + (levelScale * (balance.From - mean));
        _levelStep = levelScale / balance.NodesPerJump;
    }

    /// <summary>The level that λ is below for this share of the time.</summary>
    public double Quantile(double share) =>
        LevelOf(Array.FindIndex(_shareBelow, below => below >= share));

    /// <summary>The lowest level above the mean that λ climbs to at most this often.</summary>
    public double LevelReached(double timesPerYear) =>
        LevelOf(Array.FindIndex(_climbsPerYear, 1, climbs => climbs <= timesPerYear));

    /// <summary>How many times a year λ climbs from its mean to a level above it.</summary>
    public double ClimbsPerYear(double level)
    {
        var nodeAbove = Math.Ceiling(((level - _firstLevel) / _levelStep) - NodeRounding);
        var node = (int)Math.Clamp(nodeAbove, 1, _climbsPerYear.Length - 1);
        return Math.Max(0, _climbsPerYear[node]);
    }

    private static FluxBalance BalanceAround(double mean, double mu, double gap)
    {
        var spread = Math.Sqrt(mu / 2) / gap;
        var from = Math.Max(mean - (SpreadsBelow * spread), mean * Math.Exp(-1 - (TailFolds / mu)));

        // Within one jump of zero the solution is known, which is the better place to start.
        if (from < 1)
        {
            from = 0;
        }

        var width = mean + (SpreadsAbove * spread) + (TailFolds / gap) - from;
        var nodesPerJump = (int)
            Math.Clamp(NodeBudget / width, FewestNodesPerJump, MostNodesPerJump);
        return new FluxBalance(mu, 1 - gap, from, nodesPerJump, Nodes: (int)(width * nodesPerJump));
    }

    /// <summary>Where a search found no node, the highest stands in.</summary>
    private double LevelOf(int found)
    {
        var node = found < 0 ? _shareBelow.Length - 1 : found;
        return _firstLevel + (_levelStep * node);
    }
}
