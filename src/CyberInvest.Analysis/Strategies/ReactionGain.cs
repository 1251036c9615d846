using System.Runtime.CompilerServices;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

internal enum ReactionMethod
{
    /// <summary>Attacks do not cluster, so there is exactly nothing to gain.</summary>
    NoClusters,

    /// <summary>The policy's value less that of the best fixed schedule.</summary>
    Solver,

    /// <summary>
    /// The gain is too small to read from that difference, and comes from an expansion in the
    /// swings of λ.
    /// </summary>
    Expansion,
}

/// <summary>
/// What reacting to attacks adds to the best fixed schedule. Never negative: a policy is free not
/// to react.
/// </summary>
internal readonly record struct ReactionGain(double Value, ReactionMethod Method)
{
    // The table holds 32-bit floats, so no value is taken to be more accurate than this.
    private const double LeastValueError = 1e-5;

    // A difference of this many times the solver's error stands clear of it.
    private const double ClearMultiple = 2;

    // The paper's scheme errs by more than the gain, so its policies are measured by the converged
    // solution of their model.
    private static readonly ConditionalWeakTable<Policy, Policy> Converged = [];

    /// <summary>
    /// The solver's figure where it stands clear of the solver's own error, and otherwise the
    /// expansion.
    /// </summary>
    public static ReactionGain Of(Policy policy, double time, Schedule best)
    {
        if (policy.Model.Attacks.Jump == 0)
        {
            return new ReactionGain(0, ReactionMethod.NoClusters);
        }

        if (policy.Scheme == PaperSolution.SchemeName)
        {
            policy = Converged.GetValue(policy, paper => HjbSolver.Solve(paper.Model));
        }

        var intensity = best.Outlook.Intensity;
        var level = best.Levels[0];
        var difference = policy.Value(time, intensity, level) - best.NetBenefit;

        // Where V is small, near level zero, the solver's error is a share of V's ordinary size
        // instead.
        var ordinaryLevel = Math.Max(level, new Domain(policy.Model).HalvingLevel);
        var errorShare = Math.Max(policy.Error.Value, LeastValueError);
        var error = errorShare * policy.Value(time, intensity, ordinaryLevel);
        if (difference > ClearMultiple * error)
        {
            return new ReactionGain(difference, ReactionMethod.Solver);
        }

        var expansion = Math.Clamp(Expansion(best), difference - error, difference + error);
        return new ReactionGain(Math.Max(0, expansion), ReactionMethod.Expansion);
    }

    /// <summary>
    /// To second order in the swings of λ the gain is ∫ Var(λ) V_hλ²/(2γ) dt, over the times when
    /// the rate is free to move. V_hh and V_hλ along the schedule come from differentiating the HJB
    /// equation, which gives a Riccati equation and a linear one.
    /// </summary>
    public static double Expansion(Schedule best)
    {
        var outlook = best.Outlook;
        var (attacks, breach, economics) = outlook.Model;

        // −V_hh and V_hλ at the end of the cell.
        var curvature = economics.TerminalCurvature(best.Levels[^1]);
        var cross = 0.0;
        var gain = 0.0;
        for (var cell = best.Rates.Length - 1; cell >= 0; cell--)
        {
            var years = outlook.Cells[cell].Years;
            var middle = outlook.Times[cell] + (years / 2);
            var level = (best.Levels[cell] + best.Levels[cell + 1]) / 2;
            var saving = economics.MeanLoss * breach.Reduction(level);
            var isFree = best.Rates[cell] > 0 && best.Rates[cell] != economics.RateLimit;
            var response = isFree ? 1 / economics.AdjustmentCost : 0;

            // An implicit step, since the level can be pulled back to its path far faster than a
            // cell lasts. It is the root of a quadratic.
            var added =
                years * saving * outlook.ExpectedIntensity(middle) * breach.Curvature(level);
            var undamped = curvature + added;
            var half = 0.5 + (years * economics.Depreciation);
            var root = Math.Sqrt((half * half) + (years * response * undamped));
            var openingCurvature = undamped / (half + root);

            var pullBack = response * (curvature + openingCurvature) / 2;
            var fading = economics.Depreciation + attacks.Reversion + pullBack;
            var middleCross = LevelStep.Over(years / 2, fading).Apply(cross, saving);
            var variance = attacks.IntensityVariance(outlook.Intensity, middle);
            gain += years * variance * response * Math.Pow(middleCross, 2) / 2;

            curvature = openingCurvature;
            cross = LevelStep.Over(years, fading).Apply(cross, saving);
        }

        return gain;
    }
}
