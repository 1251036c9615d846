using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>The ranges and length scales of one model, from which all the solver's grids are drawn. Nothing here has a unit of its own.</summary>
internal sealed class Domain
{
    private readonly InvestmentModel _model;
    private readonly double _tail;

    public Domain(InvestmentModel model)
    {
        _model = model;
        var (attacks, breach, economics) = model;

        // Near β = ξ the long run never arrives, so the range is what ten horizons, or ten years, can reach.
        var span = 10 * Math.Max(economics.HorizonYears, 1);
        var mean = Math.Max(attacks.ExpectedIntensity(attacks.Initial, span), attacks.Baseline);
        _tail = Math.Min(TailLength(attacks), attacks.Jump * (1 + (attacks.Jump * span / 2)));
        var rare = mean + (6 * Math.Sqrt(attacks.IntensityVariance(attacks.Initial, span))) + (_tail * (8 + Math.Log(1 + mean)));
        var maxIntensity = Math.Max(Math.Max(rare + (2 * attacks.Jump), 4 * mean), 2 * attacks.Initial + (4 * _tail));

        // Above this level even the most generous marginal value buys less than wears out, so H never passes it.
        var exposure = economics.MeanLoss * attacks.ExpectedAttacks(maxIntensity, economics.HorizonYears);
        var wear = Math.Max(economics.Depreciation, 0.1 / span);
        var ceiling = Roots.OfFalling(h => economics.BestRate((exposure * breach.Reduction(h)) + economics.TerminalSlope(h)) - (wear * h));
        var halving = breach.Reduction(0) > 0 ? breach.Vulnerability / breach.Reduction(0) : 1 / breach.A;
        var maxLevel = Math.Max(2 * Math.Max(ceiling, economics.InitialLevel), 10 * Math.Min(halving, 10 / breach.A));

        Range = new(Math.Min(attacks.Baseline, attacks.Initial), maxIntensity, maxLevel);
        LevelScale = Math.Min(breach.Class == BreachClass.Power ? 1 / breach.A : double.MaxValue, maxLevel / 4);
        Steepness = Math.Min(breach.Reduction(0) > 0 ? Math.Log(breach.Reduction(0) / breach.Reduction(maxLevel)) : 0, 60);
    }

    public PolicyRange Range { get; }

    /// <summary>The top of the level grid, beyond the range so that the boundary's error stays outside it.</summary>
    public double TopLevel => 1.25 * Range.MaxLevel;

    /// <summary>The level below which the breach function is nearly straight.</summary>
    public double LevelScale { get; }

    /// <summary>How many times −S′ falls by a factor of e across the range.</summary>
    public double Steepness { get; }

    /// <summary>Nodes that widen toward the tail. More nodes reach further, so the error estimate sees the cut-off too.</summary>
    public double[] Intensities(int count)
    {
        var top = (1.1 * Range.MaxIntensity) + (_tail * count / 8);
        var scale = _model.Attacks.Baseline + _model.Attacks.Jump;
        var step = Math.Log(1 + ((top - Range.MinIntensity) / scale)) / (count - 1);
        return [.. Enumerable.Range(0, count).Select(i => Range.MinIntensity + (scale * (Math.Exp(i * step) - 1)))];
    }

    /// <summary>
    /// The finest level scale that V has with some years left. U = √h is infinitely steep at zero; investing smooths that over
    /// the distance H can still travel. <paramref name="contrast"/> bounds how much finer than its fastest motion the grid may be.
    /// </summary>
    public double LevelScaleAt(double yearsLeft, double contrast)
    {
        if (_model.Economics is { TerminalWeight: 0 } or { TerminalExponent: 1 })
        {
            return LevelScale;
        }

        var reach = Math.Max(Reach(yearsLeft, Range.MinIntensity), Reach(yearsLeft, Range.MaxIntensity) / contrast);
        return Math.Clamp(reach, LevelScale * 1e-9, LevelScale);
    }

    private double Reach(double yearsLeft, double intensity)
    {
        var (attacks, breach, economics) = _model;
        var exposure = economics.MeanLoss * attacks.ExpectedAttacks(intensity, yearsLeft) / 2;
        return Roots.OfFalling(
            h => (economics.BestRate((exposure * breach.Reduction(h)) + economics.TerminalSlope(h)) * yearsLeft) - h, precision: 0.05);
    }

    /// <summary>The length over which λ's long-run density falls by a factor of e, far out: β/u, where (β/ξ)(eᵘ − 1) = u.</summary>
    private static double TailLength(AttackProcess attacks) => attacks.Jump == 0 ? 0
        : attacks.Jump / Roots.OfFalling(u => 1 - (attacks.BranchingRatio * Math.Exp(u) * Relaxation.Phi(1, -u)));
}
