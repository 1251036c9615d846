using System.Numerics;
using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>
/// The ranges and length scales of one model, from which all the solver's grids are drawn. Nothing
/// here has a unit of its own.
/// </summary>
internal sealed class Domain
{
    private readonly InvestmentModel _model;
    private readonly double _tail;

    public Domain(InvestmentModel model)
    {
        _model = model;
        var (attacks, breach, economics) = model;

        // Near β = ξ the long run never arrives, so the range is what ten horizons, or ten years,
        // can reach.
        var span = 10 * Math.Max(economics.HorizonYears, 1);
        var mean = Math.Max(attacks.ExpectedIntensity(attacks.Initial, span), attacks.Baseline);
        _tail = Math.Min(TailLength(attacks), attacks.Jump * (1 + (attacks.Jump * span / 2)));

        // About α(1 − β/ξ) clusters a year reach into the tail, and the range is to be left about
        // once in a thousand years.
        var tails = Math.Max(3, Math.Log(1000 * attacks.Baseline * (1 - attacks.BranchingRatio)));
        var rare =
            mean
            + (6 * Math.Sqrt(attacks.IntensityVariance(attacks.Initial, span)))
            + (_tail * tails);
        var maxIntensity = Math.Max(
            Math.Max(rare + (2 * attacks.Jump), 4 * mean),
            2 * attacks.Initial + (4 * _tail)
        );

        // Above this level even the most generous marginal value buys less than wears out, so H
        // never passes it.
        var exposure =
            economics.MeanLoss * attacks.ExpectedAttacks(maxIntensity, economics.HorizonYears);
        var wear = Math.Max(economics.Depreciation, 0.1 / span);
        var ceiling = Roots.OfFalling(h =>
            economics.BestRate((exposure * breach.Reduction(h)) + economics.TerminalSlope(h))
            - (wear * h)
        );
        HalvingLevel =
            breach.Reduction(0) > 0
                ? Math.Min(breach.Vulnerability / breach.Reduction(0), 10 / breach.A)
                : 1 / breach.A;
        var maxLevel = Math.Max(2 * Math.Max(ceiling, economics.InitialLevel), 10 * HalvingLevel);

        Range = new(Math.Min(attacks.Baseline, attacks.Initial), maxIntensity, maxLevel);
        LevelScale = Math.Min(
            breach.Class == BreachClass.Power ? 2 / breach.A : double.MaxValue,
            maxLevel / 4
        );
        Steepness = Math.Min(
            breach.Reduction(0) > 0
                ? Math.Log(breach.Reduction(0) / breach.Reduction(maxLevel))
                : 0,
            60
        );
    }

    public PolicyRange Range { get; }

    /// <summary>Roughly the level that halves the breach chance.</summary>
    public double HalvingLevel { get; }

    /// <summary>
    /// The top of the level grid, beyond the range so that the boundary's error stays outside it.
    /// </summary>
    public double TopLevel => 1.25 * Range.MaxLevel;

    /// <summary>The level below which the breach function is nearly straight.</summary>
    public double LevelScale { get; }

    /// <summary>How many times −S′ falls by a factor of e across the range.</summary>
    public double Steepness { get; }

    /// <summary>
    /// Nodes that widen toward the tail. More nodes reach further, so the error estimate sees the
    /// cut-off too.
    /// </summary>
    public double[] Intensities(int fewest)
    {
        var top = (1.1 * Range.MaxIntensity) + (_tail * fewest / 8);
        var scale = _model.Attacks.Baseline + _model.Attacks.Jump;
        var width = Math.Log(1 + ((top - Range.MinIntensity) / scale));
        var count =
            (int)Math.Ceiling(fewest * Math.Clamp(width / 4.4, 1, 2) / Vector<double>.Count)
            * Vector<double>.Count;
        var step = width / (count - 1);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => Range.MinIntensity + (scale * (Math.Exp(i * step) - 1))),
        ];
    }

    /// <summary>
    /// The finest level scale that V has over a stretch of time. U = √h is infinitely steep at
    /// zero; investing smooths that over the distance H can still travel.
    /// <paramref name="contrast"/> bounds how much finer than its fastest motion the grid may be.
    /// </summary>
    public double LevelScaleBetween(double fromYearsLeft, double toYearsLeft, double contrast)
    {
        if (_model.Economics is { TerminalWeight: 0 } or { TerminalExponent: 1 })
        {
            return LevelScale;
        }

        var (attacks, breach, economics) = _model;
        double Exposure(double intensity, double years) =>
            economics.MeanLoss * attacks.ExpectedAttacks(intensity, years);

        var calm = Exposure(Range.MinIntensity, fromYearsLeft) / 2;
        var reach = Roots.OfFalling(
            h =>
                (
                    economics.BestRate((calm * breach.Reduction(h)) + economics.TerminalSlope(h))
                    * fromYearsLeft
                ) - h,
            precision: 0.05
        );

        // Haste never pays beyond the point where it wastes all the loss that there is to avoid.
        var worst = Exposure(Range.MaxIntensity, toYearsLeft);
        var fastest = Math.Min(
            economics.BestRate(worst * breach.Reduction(0)),
            Math.Sqrt(2 * worst * breach.Vulnerability / (economics.AdjustmentCost * toYearsLeft))
        );
        return Math.Clamp(
            3 * Math.Max(reach, fastest * toYearsLeft / contrast),
            LevelScale * 1e-4,
            LevelScale
        );
    }

    /// <summary>
    /// The length over which λ's long-run density falls by a factor of e, far out: β/u, where
    /// (β/ξ)(eᵘ − 1) = u.
    /// </summary>
    private static double TailLength(AttackProcess attacks) =>
        attacks.Jump == 0
            ? 0
            : attacks.Jump
                / Roots.OfFalling(u =>
                    1 - (attacks.BranchingRatio * Math.Exp(u) * Relaxation.Phi(1, -u))
                );
}
