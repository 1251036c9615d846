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
            return new(0, ReactionMethod.NoClusters);
        }

        policy =
            policy.Scheme == PaperSolution.SchemeName
                ? Converged.GetValue(policy, paper => HjbSolver.Solve(paper.Model))
                : policy;
        var intensity = best.Outlook.Intensity;
        var level = best.Levels[0];
        var difference = policy.Value(time, intensity, level) - best.NetBenefit;

        // Where V is small, near level zero, the solver's error is a share of V's ordinary size
        // instead.
        var error =
            Math.Max(policy.Error.Value, 1e-5)
            * policy.Value(time, intensity, Math.Max(level, new Domain(policy.Model).Halving));
        return difference > 2 * error
            ? new(difference, ReactionMethod.Solver)
            : new(
                Math.Max(0, Math.Clamp(Expansion(best), difference - error, difference + error)),
                ReactionMethod.Expansion
            );
    }

    /// <summary>
    /// To second order in the swings of λ the gain is ∫ Var(λ) V_hλ²/(2γ) dt, over the times when
    /// the rate is free to move. V_hh and V_hλ along the schedule come from differentiating the HJB
    /// equation, which gives a Riccati equation and a linear one.
    /// </summary>
    public static double Expansion(Schedule best)
    {
        var (outlook, (attacks, breach, economics)) = (best.Outlook, best.Outlook.Model);
        var bend = Curvature.OfTerminalValue(economics, best.Levels[^1]);
        var cross = 0.0;
        var gain = 0.0;
        for (var cell = best.Rates.Length - 1; cell >= 0; cell--)
        {
            var years = outlook.Cells[cell].Years;
            var level = (best.Levels[cell] + best.Levels[cell + 1]) / 2;
            var middle = outlook.Times[cell] + (years / 2);
            var response =
                best.Rates[cell] > 0 && best.Rates[cell] != economics.MaxRate
                    ? 1 / economics.AdjustmentCost
                    : 0;
            var saving = economics.MeanLoss * breach.Reduction(level);

            // An implicit step, since the level can be pulled back to its path far faster than a
            // cell lasts.
            var pushed =
                bend
                + (
                    years
                    * saving
                    * attacks.ExpectedIntensity(outlook.Intensity, middle)
                    * Curvature.OfReduction(breach, level)
                );
            var half = 0.5 + (years * economics.Depreciation);
            var earlier = pushed / (half + Math.Sqrt((half * half) + (years * response * pushed)));

            var fading =
                economics.Depreciation + attacks.Reversion + (response * (bend + earlier) / 2);
            double Back(double by) =>
                (cross * Math.Exp(-fading * by)) + (saving * Relaxation.Integral(fading, by));
            gain +=
                years
                * attacks.IntensityVariance(outlook.Intensity, middle)
                * response
                * Math.Pow(Back(years / 2), 2)
                / 2;
            (bend, cross) = (earlier, Back(years));
        }

        return gain;
    }
}
