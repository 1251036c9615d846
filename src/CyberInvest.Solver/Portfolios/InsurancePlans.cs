using System.Collections.Immutable;

namespace CyberInvest.Solver;

/// <summary>The best plan under each choice of insurance.</summary>
/// <param name="Plans">Without insurance first, and then the offers in the file's order.</param>
internal sealed record InsurancePlans(ImmutableArray<PortfolioPlan> Plans)
{
    public PortfolioPlan Uninsured => Plans[0];

    /// <summary>The plan with the lowest total. Of equals, the first.</summary>
    public PortfolioPlan Best => Plans.MinBy(plan => plan.Total)!;
}
