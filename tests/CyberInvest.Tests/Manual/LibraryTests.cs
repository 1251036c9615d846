using CyberInvest.Agent;
using CyberInvest.Analysis;
using CyberInvest.Cli.Demo;
using CyberInvest.Events;
using CyberInvest.Kafka;
using CyberInvest.Model;

namespace CyberInvest.Tests.Manual;

public class LibraryTests
{
    [Fact]
    public void The_example_is_the_sample_program_and_prints_what_the_page_shows()
    {
        var page = File.ReadAllText(Paths.Repository("docs/library.md"));
        using var sample = BackgroundTool.Other(
            "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "Library.dll")]
        );

        Assert.Contains(File.ReadAllText(Paths.Repository("samples/Library/Program.cs")), page);
        Assert.Contains(
            $"```text\n{sample.Ended().Succeeded().Output.ReplaceLineEndings("\n")}```",
            page
        );
    }

    [Fact]
    public void Reading_and_fitting_give_what_the_command_does()
    {
        using var folder = new TempFolder();
        var log = Paths.Repository("samples/auth.log");
        var command = Tool.Run("fit", log, "--group", "10m", "-o", folder["m.toml"], "--json")
            .One("fit");
        var attacks = AttackLog
            .Read(log, DateTimeOffset.UtcNow, group: TimeSpan.FromMinutes(10))
            .ToList();

        Assert.Equal(command.Number("attacks"), attacks.Count);
        Assert.Equal(
            command.Number("decay"),
            FittedAttacks.Of(attacks.Select(attack => attack.Time)).Process.Decay
        );
        Assert.Throws<InvalidDataException>(() =>
            AttackLog.Read(Paths.Data("cases/impossible-dates.json"), DateTimeOffset.UtcNow).Count()
        );
    }

    [Fact]
    public void A_policys_worth_has_the_converged_figures()
    {
        var worth = PolicyWorth.Of(Solved.Standard);

        Assert.Equal(431.52, worth.None.Premium, 0.01);
        Assert.Equal(172.792, worth.Constant.NetBenefit, 0.01);
        Near.Relative(143.2, worth.Optimal.ExpectedLoss, 0.01);
    }

    [Fact]
    public void A_host_of_ones_own_gets_every_attack_of_a_topic()
    {
        using var broker = new EmbeddedBroker();
        using var feed = new DemoFeed(
            broker,
            InvestmentModel.Standard.Attacks,
            seed: 1,
            watched: false
        );
        using var stop = new CancellationTokenSource(Wait.Limit);
        var left = feed.SendFirstYear();
        Assert.NotEqual(0, left);

        new KafkaAgent(broker.Address, DemoFeed.Topic, Solved.Standard, TimeProvider.System).Run(
            output =>
            {
                if (output.Recommendation?.Cause == Cause.Attack)
                {
                    left--;
                }

                if (left == 0)
                {
                    stop.Cancel();
                }
            },
            _ => { },
            stop.Token
        );

        Assert.Equal(0, left);
    }
}
