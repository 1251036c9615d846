namespace CyberInvest.Tests.Cli;

public sealed class SensitivityCommandTests
{
    [Fact]
    public void A_sweep_gives_the_policies_of_the_models_it_names()
    {
        var points = Tool.Run(
                "sensitivity",
                Paths.StandardPolicy,
                "--parameter",
                "decay",
                "--values",
                "15,50",
                "--json"
            )
            .One("sweep")
            .GetProperty("points");
        Near.Relative(87.125, points[0].Number("rate"), 1e-3);
        Near.Relative(
            Solved.Reference("fast-decay").Value(0, 27, 0),
            points[1].Number("net_benefit"),
            1e-3
        );
    }

    [Fact]
    public void The_ranking_puts_the_size_of_the_risk_first_and_knows_each_direction()
    {
        var ranking = Tool.Run("sensitivity", Paths.StandardModel, "--json")
            .One("sensitivity")
            .GetProperty("ranking")
            .EnumerateArray()
            .Select(input =>
                (Key: input.Text("parameter")!, Effect: input.Number("rate_elasticity"))
            )
            .ToList();
        Assert.Equal(
            ["baseline", "mean_loss", "vulnerability"],
            ranking.Take(3).Select(input => input.Key).Order()
        );
        Assert.Equal(
            ["adjustment_cost", "decay", "unit_cost", "depreciation"],
            ranking.Where(input => input.Effect < 0).Select(input => input.Key)
        );
    }

    [Theory]
    [InlineData("not an input", "--parameter", "xi")]
    [InlineData("not below decay", "--parameter", "jump", "--values", "9,15")]
    [InlineData("must be numbers", "--parameter", "mean_loss", "--values", "1,000")]
    [InlineData("out of range", "--parameter", "a", "--values", "NaN")]
    [InlineData("--values", "--parameter", "max_rate")]
    [InlineData("needs --parameter", "--values", "1")]
    public void A_bad_sweep_is_refused(string cause, params string[] options) =>
        Assert.Contains(
            cause,
            Tool.Run(["sensitivity", "standard", .. options]).Refusal(),
            StringComparison.Ordinal
        );
}
