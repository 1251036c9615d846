using CyberInvest.Reporting;

namespace CyberInvest.Tests.Reporting;

public class CostWordingTests
{
    [Fact]
    public void Solve_gives_the_full_cost_of_the_best_fixed_schedule()
    {
        using var folder = new TempFolder();

        var solved = Tool.Run("solve", "standard", "-o", folder["p"], "--json").One("policy");

        // From the independent planner, on the paper's model written as a portfolio.
        Assert.Equal(57.291, solved.Number("cost"), tolerance: 0.01);
        Assert.Equal(25.806, solved.Number("spend"), tolerance: 0.01);
    }

    [Fact]
    public void With_overheads_the_money_and_the_level_that_it_buys_are_told_apart()
    {
        Assert.Equal(
            "That is the full cost: 30 k$ of it raises the security level by 20 k$, "
                + "and the rest is the price of haste.",
            CostWording.Split(spend: 20, unitCost: 1.5, amount => $"{(int)amount} k$")
        );
    }
}
