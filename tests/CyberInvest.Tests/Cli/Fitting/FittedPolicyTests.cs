using System.Text.Json;
using CyberInvest.Model;
using CyberInvest.Tests.Analysis;

namespace CyberInvest.Tests.Cli;

public sealed class FittedPolicyTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_advice_is_the_same_share_of_the_annual_loss_in_any_unit()
    {
        var log = Tool.Run("simulate", Paths.StandardModel, "--years", "30").Output;
        double Share(string loss, string field)
        {
            var fit = Tool.Pipe(
                    log,
                    "fit",
                    "-",
                    "--annual-loss",
                    loss,
                    "-o",
                    _folder["model.toml"],
                    "--json"
                )
                .One("fit");
            Tool.Run("solve", _folder["model.toml"], "-o", _folder["policy"]).Succeeded();
            var state = Tool.Run(
                "query",
                _folder["policy"],
                "--time",
                "0",
                "--intensity",
                $"{fit.Number("initial")}",
                "--level",
                "0",
                "--json"
            );
            return JsonElement.Parse(state.Succeeded().Output).Number(field)
                / fit.Number("annual_loss");
        }

        var share = Share("400", "rate");

        Near.Relative(199.2145 / 395, Share("400", "value"), 0.1); // The standard model's net benefit.
        Near.Relative(share, Share("400000", "rate"), 0.002);
        Near.Relative(share, Share("0.4", "rate"), 0.002);
    }

    [Fact]
    public void The_agent_adds_a_jump_for_each_tied_attack_and_so_expects_the_attacks_that_were_fitted()
    {
        var dates = Simulated
            .Log(new(150, 100, 60), 3, 1)
            .Select(attack => $"{attack.Time:yyyy-MM-dd}")
            .Prepend("date");
        var log = _folder.Write("log.csv", string.Join('\n', dates));
        var model = _folder["model.toml"];
        var policy = _folder["policy"];
        var fit = Tool.Run("fit", log, "-o", model, "--json").One("fit");
        Tool.Run("solve", model, "-o", policy).Succeeded();
        var process = ModelFile.Load(model).Attacks;

        var states = Tool.Run("replay", log, "--policy", policy, "--json")
            .Succeeded()
            .All("recommendation")
            .Where(line => line.Text("cause") == "attack")
            .Select(line =>
                (
                    Time: line.GetProperty("time").GetDateTimeOffset(),
                    Intensity: line.Number("intensity")
                )
            )
            .ToList();
        var steps = states.Zip(states.Skip(1), (from, to) =>
            (From: from.Intensity, To: to.Intensity, Wait: Years.Of(to.Time - from.Time))
        );

        Assert.NotEqual(0, fit.Number("ties"));
        Assert.Equal(fit.Number("ties"), steps.Count(step => step.Wait == 0));
        Assert.All(steps.Where(step => step.Wait == 0), tie =>
            Near.Relative(process.Jump, tie.To - tie.From, 1e-6)
        );
        Near.Relative(
            fit.Number("attacks"),
            steps.Sum(step => process.Compensator(step.From, step.Wait)),
            0.01
        );
    }

    [Theory]
    [InlineData("auth.log", 1038, "retries", "--year", "2017")]
    [InlineData("hhs_archive.csv hhs_open.csv", 6442, "trend")]
    [InlineData("hhs_archive.csv hhs_open.csv", 3517, "trend", "--where", "Type of Breach~Hacking")]
    [InlineData("cisa_kev.csv", 1404, "coarse_times")]
    [InlineData("zeek_notice.log", 207, "short", "--where", "note~SSL")]
    public void Each_real_log_gets_its_warning_and_a_model_that_solves(
        string logs,
        int attacks,
        string warning,
        params string[] flags
    )
    {
        var fit = Tool.Run([
                "fit",
                .. logs.Split(' ').Select(Paths.RealLog),
                "-o",
                _folder["model.toml"],
                "--json",
                .. flags,
            ])
            .One("fit");

        Assert.Equal(attacks, fit.Number("attacks"));
        Assert.Contains(warning, FitCommandTests.Codes(fit));
        Tool.Run("solve", _folder["model.toml"], "-o", _folder["policy"]).Succeeded();
    }

    [Fact]
    public void A_real_log_is_fitted_solved_and_replayed_counting_the_same_attacks()
    {
        var log = Paths.RealLog("auth.log");
        var model = _folder["model.toml"];
        var policy = _folder["policy"];

        var fit = Tool.Run(
                "fit",
                log,
                "--year",
                "2017",
                "--group",
                "10m",
                "--annual-loss",
                "400",
                "-o",
                model,
                "--json"
            )
            .One("fit");
        Tool.Run("solve", model, "-o", policy).Succeeded();
        var replay = Tool.Run("replay", log, "--year", "2017", "--policy", policy, "--json");

        Assert.Equal((119, 119), (fit.Number("attacks"), replay.One("summary").Number("attacks")));
        Assert.DoesNotContain("retries", FitCommandTests.Codes(fit));
        Assert.NotEmpty(replay.All("recommendation"));
        Assert.All(replay.All("recommendation"), line =>
        {
            Assert.False(line.GetProperty("out_of_range").GetBoolean());
            Assert.InRange(line.Number("rate"), 40, 120);
        });
    }
}
