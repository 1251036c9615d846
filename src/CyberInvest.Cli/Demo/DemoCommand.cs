using System.CommandLine;
using CyberInvest.Agent;
using CyberInvest.Cli.Advising;
using CyberInvest.Cli.Monitoring;
using CyberInvest.Cli.Running;
using CyberInvest.Cli.Shell;
using CyberInvest.Kafka;
using CyberInvest.Model;
using CyberInvest.Solver;
using CyberInvest.Text;

namespace CyberInvest.Cli.Demo;

internal static class DemoCommand
{
    public static Command Create(Terminal terminal)
    {
        var json = Options.Json();
        var monitoring = new MonitorOptions();
        var seed = new Option<long>("--seed")
        {
            Description = "Another seed gives another year.",
            DefaultValueFactory = _ => 3,
        };
        var command = new Command(
            "demo",
            "See the whole job with no set-up: solve, start a broker, and stream a simulated year through the agent."
        )
        {
            seed,
            json,
        };
        monitoring.AddTo(command);
        command.SetAction(parsed =>
            Run(terminal, monitoring.Bind(parsed), parsed.GetValue(seed), parsed.GetValue(json))
        );
        return command.WithExamples("demo", "demo --listen 127.0.0.1:9464");
    }

    private static int Run(Terminal terminal, MonitorSettings monitoring, long seed, bool asJson)
    {
        var stop = terminal.StopOnSignal();
        var watched = monitoring.IsListening;
        var narration = asJson ? terminal.Error : terminal.Out;
        var model = InvestmentModel.Standard;
        var unit = InvestmentModel.Standard.Economics.Unit;
        var policy = HjbSolver.Solve(model);
        narration.WriteLine(
            $"Solved the standard model: an expected loss of {Figures.Money(model.AnnualLoss, unit)} a year, "
                + $"against which investing is worth {Figures.Money(policy.Value(0, model.Attacks.Initial, 0), unit)} net."
        );

        using var broker = new EmbeddedBroker();
        using var feed = new DemoFeed(broker, model.Attacks, seed, watched);
        narration.WriteLine(
            $"Sent a simulated year of {Figures.Count(feed.SendFirstYear(), "attack")} to an embedded Kafka broker."
                + (
                    watched
                        ? $" More follow at {DemoFeed.DaysPerSecond} days a second, until Ctrl+C."
                        : ""
                )
        );

        using var monitor = new AgentMonitor(monitoring, terminal);
        using var log = new AgentLog(
            terminal,
            policy,
            asJson ? LogStyle.Json : LogStyle.People,
            monitor.LogSink
        );

        // A watcher arrives at the end of the first year, just when a fixed horizon has stopped
        // spending.
        var options = new AgentOptions
        {
            Start = feed.Start,
            Horizon = watched ? HorizonMode.Rolling : HorizonMode.Fixed,
        };
        var settings = new RunSettings(policy, options, new(), terminal.Clock)
        {
            StopAtEnd = !watched,

            // The simulated years are in the past, so the wall clock must never move the agent's.
            Grace = terminal.Clock.GetUtcNow() - feed.Start + Years.ToSpan(100),
        };
        using var wired = new WiredAgent(
            new() { Brokers = broker.Address, Topic = DemoFeed.Topic },
            settings,
            new LogSink(log)
        );
        var notified = monitor.Watch(wired.Agent, log.Diagnostics, () =>
        {
            using var feeding = watched ? feed.KeepSending(terminal.Clock) : null;
            wired.Run(stop);
        });

        SummaryOutput.Write(terminal, wired.Agent.Inspect(AgentSummary.Of), model, asJson);
        narration.WriteLine(
            "Next, with your own attacks: cyberinvest fit LOG --annual-loss X -o model.toml"
        );
        return notified ? CommandLine.Done : CommandLine.Failed;
    }
}
