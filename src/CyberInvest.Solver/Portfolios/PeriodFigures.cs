using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>What a schedule brings in a period, undiscounted and before insurance.</summary>
/// <param name="Years">The period's length.</param>
/// <param name="Spends">By control, ∫z dt: what reaches its level.</param>
/// <param name="Costs">By control, the spend and the waste of haste: the figure to budget.</param>
/// <param name="Incidents">By threat, the number to expect.</param>
/// <param name="ExpectedLosses">By threat, what those incidents cost.</param>
internal sealed record PeriodFigures(
    double Years,
    SmallVector Spends,
    SmallVector Costs,
    SmallVector Incidents,
    SmallVector ExpectedLosses
)
{
    public double Spend => Spends.Sum;

    public double Cost => Costs.Sum;

    public double ExpectedLoss => ExpectedLosses.Sum;
}
