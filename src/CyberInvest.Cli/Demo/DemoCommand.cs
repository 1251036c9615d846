using System.CommandLine;
using CyberInvest.Agent;
using CyberInvest.Cli.Advising;
using CyberInvest.Cli.Monitoring;
using CyberInvest.Cli.Running;
using CyberInvest.Cli.Shell;
using CyberInvest.Events;
using CyberInvest.Kafka;
using CyberInvest.Model;
using CyberInvest.Reporting;
using CyberInvest.Solver;
using CyberInvest.Text;

namespace CyberInvest.Cli.Demo;

internal static class DemoCommand
{
    // The simulated years are in the past, so the wall clock must never move the agent's. Ticks
    // are kept this far before the first of them.
    private static readonly TimeSpan TickMargin = Years.ToSpan(100);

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
            "See the whole job with no set-up: solve, start a broker, "
                + "and stream a simulated year through the agent."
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
        var policy = Solve(narration);

        using var broker = new EmbeddedBroker();
        using var feed = new DemoFeed(broker, policy.Model.Attacks, seed, watched);
        SendFirstYear(feed, watched, narration);

        using var monitor = new AgentMonitor(monitoring, terminal);
        var style = asJson ? LogStyle.Json : LogStyle.People;
        using var log = new AgentLog(terminal, policy, style, monitor.LogSink);
        var route = new Route { Brokers = broker.Address, Topic = DemoFeed.Topic };
        var settings = Settings(policy, feed.Start, watched, terminal.Clock);
        using var wired = new WiredAgent(route, settings, new LogSink(log));
        var notified = monitor.Watch(wired.Agent, log.Diagnostics, () =>
        {
            using var feeding = watched ? feed.KeepSending(terminal.Clock) : null;
            wired.Run(stop);
        });

        var summary = wired.Agent.Inspect(AgentSummary.Of);
        SummaryOutput.Write(terminal, summary, policy, asJson);
        narration.WriteLine(
            "Next, with your own attacks: cyberinvest fit LOG --annual-loss X -o model.toml"
        );
        return notified ? CommandLine.Done : CommandLine.Failed;
    }

    private static Policy Solve(TextWriter narration)
    {
        var model = InvestmentModel.Standard;
        var policy = HjbSolver.Solve(model);

        var unit = model.Economics.Unit;
        var loss = Figures.Money(model.AnnualLoss, unit);
        var worth = Figures.Money(policy.Value(0, model.Attacks.Initial, 0), unit);
        narration.WriteLine(
            $"Solved the standard model: an expected loss of {loss} a year, "
                + $"against which investing is worth {worth} net."
        );
        narration.WriteLine(CostWording.Budget(BestSchedule.Varying(model)));
        return policy;
    }

    private static void SendFirstYear(DemoFeed feed, bool watched, TextWriter narration)
    {
        var sent = feed.SendFirstYear();
        var text =
            $"Sent a simulated year of {Figures.Count(sent, "attack")} "
            + "to an embedded Kafka broker.";
        if (watched)
        {
            text += $" More follow at {DemoFeed.DaysPerSecond} days a second, until Ctrl+C.";
        }

        narration.WriteLine(text);
    }

    private static RunSettings Settings(
        Policy policy,
        DateTimeOffset start,
        bool watched,
        TimeProvider clock
    )
    {
        // A watcher arrives at the end of the first year, just when a fixed horizon has stopped
        // spending.
        var options = new AgentOptions
        {
            Start = start,
            Horizon = watched ? HorizonMode.Rolling : HorizonMode.Fixed,
        };
        return new RunSettings(policy, options, new ReadOptions(), clock)
        {
            StopAtEnd = !watched,
            Grace = clock.GetUtcNow() - start + TickMargin,
        };
    }
}
