using System.Text;
using System.Text.Json;
using CyberInvest.Cli.Shell;
using CyberInvest.Model;
using CyberInvest.Tests.Analysis;

namespace CyberInvest.Tests.Cli;

public sealed class EvaluateCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_line_has_every_strategy_with_figures_that_agree()
    {
        var line = Evaluate("standard", "--loading", "0.5", "--level", "10");
        var strategies = line.GetProperty("strategies").EnumerateObject().ToList();
        Assert.Equal(
            ["none", "constant", "poisson_baseline", "poisson_mean", "fixed_schedule", "optimal"],
            strategies.Select(strategy => strategy.Name)
        );
        Assert.All(strategies.Select(strategy => strategy.Value), strategy =>
        {
            Assert.Equal(
                strategy.Number("expected_loss") + (0.5 * strategy.Number("loss_std")),
                strategy.Number("premium"),
                1e-9
            );
            Assert.True(strategy.Number("spend") <= strategy.Number("cost"));
            Assert.True(strategy.Number("net_benefit") <= Figure(line, "optimal", "net_benefit"));
            Assert.True(strategy.Number("var_95") < strategy.Number("var_99"));
            Assert.True(strategy.Number("var_99") < strategy.Number("tvar_99"));
        });

        // Holding level 10 halves the breach chance of 0.65, and takes 2 a year with 0.1 of waste.
        var lossAvoided = 10 * 0.325 * 60.7667;
        Assert.Equal(lossAvoided - 2.1 + Math.Sqrt(10), line.Number("lower_bound"), 0.01);

        var premia = line.GetProperty("premia_by_level").EnumerateArray().ToList();
        Assert.Equal([0, 5, 10, 20, 30, 50], premia.Select(premium => premium.Number("level")));
        Assert.Equal(
            premia.Select(premium => premium.Number("optimal")).OrderDescending(),
            premia.Select(premium => premium.Number("optimal"))
        );
    }

    [Fact]
    public void A_loss_spread_over_very_many_attacks_gets_a_note()
    {
        var standard = InvestmentModel.Standard;
        var economics = standard.Economics with { MeanLoss = 0.02, LossVariance = 0.00004 };
        var policy = _folder.Save(
            standard with
            {
                Attacks = new(30_000, 15, 0),
                Economics = economics,
            }
        );

        Assert.Contains(
            "note: narrow_losses: ",
            Tool.Run("evaluate", policy, "--years", "1000", "--json").Succeeded().Error
        );
        Assert.DoesNotContain(
            "narrow_losses",
            Tool.Run("evaluate", "standard", "--years", "1000").Succeeded().Error
        );
    }

    [Fact]
    public void The_text_says_how_little_reacting_adds_and_has_no_terminal_codes()
    {
        var result = Tool.Run("evaluate", "standard", "--years", "1000", "--curves").Succeeded();
        Assert.Contains(
            "or 0.12%, to the best schedule fixed in advance. A budget planned once does almost as well.",
            result.Output,
            StringComparison.Ordinal
        );
        Assert.Matches(@"\nbest constant rate +172\.79 +60\.8\d +33\.2\d ", result.Output);
        Assert.DoesNotMatch("[\u001b│]", result.Output + result.Error);
    }

    [Fact]
    public void On_a_terminal_tables_are_ruled_and_progress_goes_to_standard_error()
    {
        var output = new MemoryStream();
        var error = new StringWriter();
        using var terminal = new Terminal(
            Stream.Null,
            output,
            TextWriter.Synchronized(error),
            TimeProvider.System
        )
        {
            IsInteractive = true,
        };
        Assert.Equal(0, CommandLine.Run(["evaluate", "standard", "--years", "1000"], terminal));
        Assert.Contains("│", Encoding.UTF8.GetString(output.ToArray()), StringComparison.Ordinal);
        Assert.Contains("Simulating", error.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--level", "100000")]
    [InlineData("--intensity", "100000")]
    [InlineData("--intensity", "1")]
    public void A_start_outside_the_policys_range_is_refused(string option, string value) =>
        Assert.Contains(
            "out of range",
            Tool.Run("evaluate", "standard", option, value).Refusal(),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_start_from_which_years_leave_the_range_is_warned_of()
    {
        var edge = $"{0.99 * Solved.Standard.Range.MaxIntensity}";
        var result = Tool.Run(
                "evaluate",
                _folder.Save(InvestmentModel.Standard),
                "--intensity",
                edge,
                "--years",
                "1000"
            )
            .Succeeded();
        Assert.Contains("went out of range", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Ten_million_attacks_a_year_are_counted_in_steps()
    {
        var model = Solved.StandardWith(
            ("baseline", 3e6),
            ("initial", 3e6),
            ("decay", 1e6),
            ("jump", 7e5),
            ("annual_loss", 400)
        );
        var line = Evaluate(_folder.Save(model));
        Assert.Equal("stepped", line.GetProperty("simulation").Text("method"));
        Near.Relative(
            Figure(line, "fixed_schedule", "expected_loss"),
            Figure(line, "optimal", "expected_loss"),
            1e-3
        );
        Near.Relative(
            400 + (2.326 * Figure(line, "none", "loss_std")),
            Figure(line, "none", "var_99"),
            5e-4
        );
    }

    [Theory]
    [InlineData("mean_loss", 0.01)]
    [InlineData("mean_loss", 0)]
    [InlineData("vulnerability", 0)]
    public void Where_investing_never_pays_every_strategy_spends_nothing(string key, double value)
    {
        var policy = _folder.Save(Solved.StandardWith((key, value), ("terminal_weight", 0)));
        Assert.All(
            Evaluate(policy, "--curves").GetProperty("strategies").EnumerateObject(),
            strategy => Assert.Equal(0, strategy.Value.Number("spend"))
        );
        var text = Tool.Run("evaluate", policy, "--years", "1000").Succeeded().Output;
        Assert.Contains("Investing does not pay", text, StringComparison.Ordinal);
        Assert.DoesNotMatch("NaN|Infinity|∞", text);
    }

    [Fact]
    public void A_cap_below_what_wears_out_has_a_cost_and_no_lower_bound()
    {
        var line = Evaluate(
            _folder.Save(Solved.StandardWith(("max_rate", 1), ("initial_level", 10)))
        );
        Assert.Equal(JsonValueKind.Null, line.GetProperty("lower_bound").ValueKind);
        Assert.InRange(Figure(line, "optimal", "spend"), 0.5, 1);
        Near.Relative(
            Solved.Standard.Value(0, 27, 10) - Figure(line, "optimal", "net_benefit"),
            line.GetProperty("cap").Number("cost"),
            1e-3
        );
    }

    private static JsonElement Evaluate(string policy, params string[] options) =>
        Tool.Run(["evaluate", policy, "--years", "1000", "--json", .. options]).One("evaluation");

    private static double Figure(JsonElement line, string strategy, string field) =>
        line.GetProperty("strategies").GetProperty(strategy).Number(field);
}
