using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>The state from which a plan is made.</summary>
/// <param name="Levels">The level of each control.</param>
/// <param name="Excitation">One number for each of <see cref="HawkesProcess.Terms"/>.</param>
/// <param name="Years">How far the plan looks ahead.</param>
internal sealed record PlanStart(SmallVector Levels, SmallVector Excitation, double Years)
{
    /// <summary>The file's own levels and excitation, over its whole horizon.</summary>
    public static PlanStart Of(Portfolio portfolio) =>
        new(
            portfolio.InitialLevels,
            portfolio.Attacks.InitialExcitation,
            portfolio.Economics.HorizonYears
        );
}
