using System.CommandLine;
using CyberInvest.Agent;
using CyberInvest.Cli.Advising;
using CyberInvest.Cli.Hosting;
using CyberInvest.Cli.Logs;
using CyberInvest.Cli.Solving;

namespace CyberInvest.Cli.Running;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var (policyPath, json) = (PolicySource.Option(), Options.Json());
        var (running, flags, reading) = (new RunOptions(), new AgentFlags(), new ReadingOptions(terminal));
        var command = new Command("run", "Run the agent on a Kafka topic or a growing log, until stopped.") { policyPath, json };
        running.AddTo(command);
        flags.AddTo(command);
        reading.AddTo(command);
        command.SetAction(parsed =>
        {
            var (route, path, stop) = (running.Route(parsed), parsed.GetRequiredValue(policyPath), terminal.StopOnSignal());
            var policy = PolicySource.Load(path);
            using var log = new AgentLog(terminal, policy, parsed.GetValue(json) ? LogStyle.Json : LogStyle.People);
            var agentOptions = flags.Bind(parsed, reading.Rules(parsed, policy.Model.Counting));
            var settings = running.Apply(parsed, new(policy, agentOptions, reading.Bind(parsed, policy.Model.Counting), terminal.Clock)
            {
                Notices = LogSink.NoticesTo(log),
                PolicyPath = PolicySource.IsBuiltIn(path) ? null : path,
            });
            if (route is { StateFolder: null, StateTopic: null } && !settings.StopAtEnd)
            {
                settings.Notices.Warn("Without --state, a restart reads from the beginning again, and forgets what is no longer there.");
            }

            using var wired = new WiredAgent(route, settings, new LogSink(log));
            wired.Agent.PolicyChanged += log.UsePolicy;
            wired.Run(stop);

            var summary = wired.Agent.Inspect(AgentSummary.Of);
            if (parsed.GetValue(json))
            {
                SummaryOutput.WriteJson(terminal, summary);
            }
            else
            {
                SummaryOutput.WriteText(terminal, summary, wired.Agent.Status.Policy.Model);
            }
        });
        return command.WithExamples(
            "run --policy model.policy --brokers kafka:9092 --topic siem --state /var/lib/cyberinvest --output-topic advice",
            "run --policy model.policy --follow /var/log/auth.log --state /var/lib/cyberinvest",
            "run --policy model.policy --brokers kafka:9092 --topic tenants --keyed --state-topic cyberinvest-state");
    }
}
