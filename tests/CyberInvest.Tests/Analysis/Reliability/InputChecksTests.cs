using CyberInvest.Analysis;

namespace CyberInvest.Tests.Analysis;

public sealed class InputChecksTests
{
    [Fact]
    public void The_standard_figures_in_another_money_unit_look_like_placeholders()
    {
        var model = Solved.StandardWith(("a", 0.0001), ("adjustment_cost", 0.00005));

        Assert.False(InputChecks.IsStandard(model));
        Assert.True(InputChecks.LooksLikePlaceholders(model));
    }

    [Theory]
    [InlineData("vulnerability", 0.6)]
    [InlineData("a", 0.101)]
    [InlineData("adjustment_cost", 0.051)]
    public void A_figure_of_the_users_own_is_not_taken_for_a_placeholder(
        string key,
        double value
    ) => Assert.False(InputChecks.LooksLikePlaceholders(Solved.StandardWith((key, value))));
}
