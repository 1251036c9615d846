using System.CommandLine;
using CyberInvest.Agent;
using CyberInvest.Cli.Advising;
using CyberInvest.Cli.Configuration;
using CyberInvest.Cli.Logs;
using CyberInvest.Cli.Monitoring;
using CyberInvest.Cli.Shell;
using CyberInvest.Cli.Solving;
using CyberInvest.Kafka;

namespace CyberInvest.Cli.Running;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var policyPath = PolicySource.Option();
        var json = Options.Json();
        var running = new RunOptions();
        var flags = new AgentFlags();
        var reading = new ReadingOptions(terminal);
        var config = new ConfigOption(terminal);
        var monitoring = new MonitorOptions();
        var command = new Command(
            "run",
            "Run the agent on a Kafka topic or a growing log, until stopped."
        )
        {
            policyPath,
            config,
            config.Check,
            json,
        };
        running.AddTo(command);
        monitoring.AddTo(command);
        flags.AddTo(command);
        reading.AddTo(command);
        command.SetAction(parsed =>
        {
            var route = running.Route(parsed);
            var path = parsed.GetRequiredValue(policyPath);
            var stop = terminal.StopOnSignal();
            var policy = PolicySource.Load(path);
            using var monitor = new AgentMonitor(monitoring.Bind(parsed), terminal);
            using var log = new AgentLog(
                terminal,
                policy,
                parsed.GetValue(json) ? LogStyle.Json : LogStyle.People,
                monitor.LogSink
            );
            var agentOptions = flags.Bind(parsed, reading.Rules(parsed, policy.Model.Counting));
            var settings = running.Apply(
                parsed,
                new(
                    policy,
                    agentOptions,
                    reading.Bind(parsed, policy.Model.Counting),
                    terminal.Clock
                )
                {
                    Logger = log.Diagnostics,
                    PolicyPath = PolicySource.IsBuiltIn(path) ? null : path,
                }
            );
            if (parsed.GetValue(config.Check))
            {
                // A client with no brokers checks its settings and connects to nothing.
                using var client = route.Brokers is null
                    ? null
                    : new KafkaCluster("", route.Kafka, settings.Notices).Admin(
                        mayCreate: false,
                        _ => { }
                    );
                config.List(parsed.GetValue(json) ? terminal.Error : terminal.Out);
                return CommandLine.Done;
            }

            if (route is { StateFolder: null, StateTopic: null } && !settings.StopAtEnd)
            {
                settings.Notices.Warn(
                    "Without --state, a restart reads from the beginning again, and forgets what is no longer there."
                );
            }

            using var wired = new WiredAgent(route, settings, new LogSink(log));
            wired.Agent.PolicyChanged += log.UsePolicy;
            var notified = monitor.Watch(wired.Agent, settings.Logger, () => wired.Run(stop));

            SummaryOutput.Write(
                terminal,
                wired.Agent.Inspect(AgentSummary.Of),
                wired.Agent.Status.Policy.Model,
                parsed.GetValue(json)
            );
            return notified ? CommandLine.Done : CommandLine.Failed;
        });
        return command.WithExamples(
            "run --config cyberinvest.toml --listen 127.0.0.1:9464",
            "run --policy model.policy --brokers kafka:9092 --topic siem --state /var/lib/cyberinvest --output-topic advice",
            "run --policy model.policy --follow /var/log/auth.log --state /var/lib/cyberinvest",
            "run --policy model.policy --brokers kafka:9092 --topic tenants --keyed --state-topic cyberinvest-state"
        );
    }
}
