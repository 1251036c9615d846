using System.Text.Json;
using CyberInvest.Model;

namespace CyberInvest.Tests.Cli;

public sealed class FitCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string _log;

    public FitCommandTests() =>
        _log = _folder.Write(
            "attacks.jsonl",
            Tool.Run(
                "simulate",
                Paths.StandardModel,
                "--years",
                "30",
                "--start",
                "1990-01-01"
            ).Output
        );

    private string Written => _folder["model.toml"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_JSON_line_and_the_model_file_agree_and_hold_the_truth()
    {
        var fit = Fit().One("fit");
        var process = ModelFile.Load(Written).Attacks;

        Assert.Equal(File.ReadLines(_log).Count(), fit.Number("attacks"));
        Assert.Equal(
            new(fit.Number("baseline"), fit.Number("decay"), fit.Number("jump"))
            {
                Initial = fit.Number("initial"),
            },
            process
        );
        AssertCovers("baseline", 27);
        AssertCovers("decay", 15);
        AssertCovers("jump", 9);
        AssertCovers("branching_ratio", 0.6);
        Assert.Empty(Codes(fit));

        void AssertCovers(string name, double truth)
        {
            var interval = fit.GetProperty($"{name}_interval");
            Assert.InRange(truth, interval[0].GetDouble(), interval[1].GetDouble());
        }
    }

    [Fact]
    public void Without_money_figures_screen_and_file_name_the_placeholders_and_their_annual_loss()
    {
        var screen = Tool.Run("fit", _log, "-o", Written).Succeeded().Output;
        var model = ModelFile.Load(Written);

        Assert.All([screen, File.ReadAllText(Written).Replace("\n# ", " ")], text =>
        {
            Assert.Contains("annual loss of 395 k$", text);
            Assert.Contains(
                "placeholders, not estimates from your log: annual_loss, vulnerability, a, adjustment_cost",
                text
            );
        });
        Assert.Equal(InvestmentModel.Standard.Breach, model.Breach);
        Assert.Equal(InvestmentModel.Standard.Economics, model.Economics with { MeanLoss = 10 });
    }

    [Fact]
    public void A_base_keeps_its_figures_and_rules_unless_flags_replace_them()
    {
        var text =
            File.ReadAllText(Paths.Data("reference/class-2.toml"))
            + "\nmax_rate = 70\nunit = \"€\"\n[events]\ngroup = \"1s\"\n";
        var based = ModelFile.Load(_folder.Write("base.toml", text));

        Assert.Empty(
            Fit("--base", _folder["base.toml"])
                .One("fit")
                .GetProperty("placeholders")
                .EnumerateArray()
        );
        Assert.Equal(based, ModelFile.Load(Written) with { Attacks = based.Attacks });

        Assert.DoesNotContain(
            "warning",
            Fit("--base", _folder["base.toml"], "--group", "off", "--annual-loss", "500")
                .Succeeded()
                .Error
        );
        Assert.Equal(new CountingRules(), ModelFile.Load(Written).Counting);
        Assert.Equal(500, ModelFile.Load(Written).AnnualLoss, 1e-9);
    }

    [Fact]
    public void A_refit_keeps_the_annual_loss_and_the_marks_that_are_left()
    {
        Fit("--annual-loss", "900").Succeeded();
        File.WriteAllText(
            Written,
            File.ReadAllText(Written)
                .Replace("depreciation = 0.2  # PLACEHOLDER", "depreciation = 0.3")
                .ReplaceLineEndings("\r")
        );

        var refit = Fit("--base", Written, "--since", "2010-01-01", "--until", "2019-01-01")
            .One("fit");

        Assert.Equal(
            (900, "2010", "2018"),
            (refit.Number("annual_loss"), refit.Text("first")![..4], refit.Text("last")![..4])
        );
        Assert.Equal(
            ["vulnerability", "a", "adjustment_cost", "terminal_weight"],
            refit.GetProperty("placeholders").EnumerateArray().Select(key => key.GetString())
        );
        Assert.Equal(0.3, ModelFile.Load(Written).Economics.Depreciation);
    }

    [Fact]
    public void A_base_whose_loss_per_attack_was_meant_for_another_rate_is_warned_about() =>
        Assert.Equal(
            ["loss_scale"],
            Codes(Fit("--base", Paths.Data("reference/siem-scale.toml")).One("fit"))
        );

    [Fact]
    public void Users_text_stays_text_in_the_model_file()
    {
        const string Condition = "id!~\"\\ é😀\n[breach] # \u007f'''x";
        var log = _folder.Write(
            OperatingSystem.IsWindows() ? "a.jsonl" : "a\njump = 1\u001b.jsonl",
            File.ReadAllText(_log)
        );

        Tool.Run(
                "fit",
                log,
                "-o",
                Written,
                "--where",
                Condition,
                "--unit",
                "\"€\\",
                "--group",
                "1.5s"
            )
            .Succeeded();

        Assert.Equal(
            new CountingRules { Where = [Condition], Group = TimeSpan.FromSeconds(1.5) },
            ModelFile.Load(Written).Counting
        );
        Assert.Equal("\"€\\", ModelFile.Load(Written).Economics.Unit);
    }

    [Fact]
    public void A_log_named_as_the_output_is_left_alone()
    {
        var before = File.ReadAllBytes(_log);

        Assert.Contains(
            "one of the inputs",
            Tool.Run("fit", _log, "-o", Path.Combine(_folder.Root, ".", "attacks.jsonl")).Refusal()
        );
        Assert.Contains("not a model file", Tool.Pipe(before, "fit", "-", "-o", _log).Refusal());
        Assert.Equal(before, File.ReadAllBytes(_log));
    }

    [Theory]
    [InlineData(4, 1, "at least 5 attacks")]
    [InlineData(20, 0, "the same time")]
    public void A_log_that_gives_no_rate_is_refused_and_nothing_is_written(
        int attacks,
        int daysApart,
        string cause
    )
    {
        var log = string.Concat(
            Enumerable
                .Range(0, attacks)
                .Select(i => $"{{\"time\":\"2024-01-0{1 + (i * daysApart)}T10:00:00Z\"}}\n")
        );

        Assert.Contains(cause, Tool.Pipe(log, "fit", "-", "-o", Written).Refusal());
        Assert.False(File.Exists(Written));
    }

    [Theory]
    [InlineData("--annual-loss must be", "--annual-loss", "0")]
    [InlineData("--annual-loss must be", "--annual-loss", "400,000")]
    [InlineData("--base needs", "--base", "")]
    [InlineData("--unit must be", "--unit", "")]
    [InlineData("earlier than --until", "--since", "2001-01-01", "--until", "2000-01-01")]
    public void Bad_flags_are_refused(string cause, params string[] flags) =>
        Assert.Contains(cause, Fit(flags).Refusal());

    [Fact]
    public void A_unit_cannot_relabel_a_base() =>
        Assert.Contains(
            "would not convert",
            Fit("--base", Paths.StandardModel, "--unit", "EUR").Refusal()
        );

    internal static string?[] Codes(JsonElement fit) =>
        [.. fit.GetProperty("warnings").EnumerateArray().Select(warning => warning.Text("code"))];

    private ToolResult Fit(params string[] flags) =>
        Tool.Run(["fit", _log, "-o", Written, "--json", .. flags]);
}
