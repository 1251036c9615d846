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
    private readonly double _firstLevel;
    private readonly double _levelStep;
    private readonly double[] _shareBelow;
    private readonly double[] _climbsPerYear;

    public IntensityLaw(AttackProcess attacks)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(attacks.Jump);

        // Once λ's spread is thousands of jumps it is a diffusion, and a narrower process of the
        // same shape stands in for it.
        var trueMu = attacks.Baseline / attacks.Decay;
        var trueGap = 1 - attacks.BranchingRatio;
        var mu = Math.Min(trueMu, 1e5);
        var gap = Math.Max(trueGap, Math.Max(Math.Sqrt(mu / 2) / 2000, 1e-3));
        var mean = mu / gap;
        var spread = Math.Sqrt(mu / 2) / gap;
        var from = Math.Max(mean - (10 * spread), mean * Math.Exp(-1 - (20 / mu)));
        from = from < 1 ? 0 : from;
        var width = mean + (8 * spread) + (20 / gap) - from;
        var perJump = (int)Math.Clamp(2e5 / width, 8, 256);
        var balance = new Balance(mu, 1 - gap, from, perJump, (int)(width * perJump));

        var (flux, masses) = balance.Stationary();
        var atMean = (int)Math.Ceiling((mean - from) * perJump);
        var killed = balance.FromSource(atMean);
        var total = masses.Sum();
        _shareBelow = new double[flux.Length];
        _climbsPerYear = new double[flux.Length];
        for (var i = 1; i < flux.Length; i++)
        {
            _shareBelow[i] = _shareBelow[i - 1] + (masses[i] / total);
            _climbsPerYear[i] =
                i <= atMean
                    ? double.PositiveInfinity
                    : attacks.Decay * trueGap / gap * flux[i] / (killed[i] * total);
        }

        var scale = attacks.Jump * Math.Sqrt(trueMu / mu) * gap / trueGap;
        _firstLevel = attacks.LongRunMean + (scale * (from - mean));
        _levelStep = scale / perJump;
    }

    /// <summary>The level that λ is below for this share of the time.</summary>
    public double Quantile(double share) =>
        Level(Array.FindIndex(_shareBelow, below => below >= share));

    /// <summary>The lowest level above the mean that λ climbs to at most this often.</summary>
    public double LevelReached(double timesPerYear) =>
        Level(Array.FindIndex(_climbsPerYear, 1, climbs => climbs <= timesPerYear));

    /// <summary>How many times a year λ climbs from its mean to a level above it.</summary>
    public double ClimbsPerYear(double level) =>
        Math.Max(
            0,
            _climbsPerYear[
                (int)
                    Math.Clamp(
                        Math.Ceiling(((level - _firstLevel) / _levelStep) - 1e-6),
                        1,
                        _climbsPerYear.Length - 1
                    )
            ]
        );

    private double Level(int index) =>
        _firstLevel + (_levelStep * (index < 0 ? _shareBelow.Length - 1 : index));

    /// <summary>Marches the balance of flux F = x·p upward in x, by the trapezoid rule.</summary>
    private sealed class Balance(double mu, double n, double from, int perJump, int count)
    {
        public (double[] Flux, double[] Masses) Stationary()
        {
            // Within one jump of zero the solution is known. Far below the mean, any start soon
            // turns into it.
            var flux = new double[count];
            var jumps = new double[count];
            for (var i = 1; i <= perJump; i++)
            {
                flux[i] = from == 0 ? Math.Pow(X(i), mu) * Math.Exp(n * X(i)) : (double)i / perJump;
                jumps[i] = flux[i] - flux[i - 1];
            }

            March(flux, jumps, perJump);
            double Middle(int i) =>
                i == 1 && from == 0 ? X(1) * mu / (mu + 1) : X(i) - (0.5 / perJump);
            return (
                flux,
                [.. jumps.Select((mass, i) => i == 0 ? 0 : mass / (mu + (n * Middle(i))))]
            );
        }

        public double[] FromSource(int at)
        {
            var flux = new double[count];
            flux[at] = 1;
            March(flux, new double[count], at);
            return flux;
        }

        private void March(double[] flux, double[] jumps, int known)
        {
            for (var i = known + 1; i < count; i++)
            {
                var leaving = i >= perJump ? jumps[i - perJump] : 0;
                flux[i] = ((flux[i - 1] * (1 + HalfCell(i - 1))) - leaving) / (1 - HalfCell(i));
                jumps[i] = flux[i] - flux[i - 1] + leaving;
            }
        }

        private double HalfCell(int i) => ((mu / X(i)) + n) / (2 * perJump);

        private double X(int i) => from + ((double)i / perJump);
    }
}
