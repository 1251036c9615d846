using System.CommandLine;
using CyberInvest.Agent;
using CyberInvest.Cli.Advising;
using CyberInvest.Cli.Hosting;
using CyberInvest.Cli.Logs;
using CyberInvest.Cli.Solving;

namespace CyberInvest.Cli.Replaying;

internal static class ReplayCommand
{
    public static Command Create(Terminal terminal)
    {
        var (paths, policyPath, json) = (ReadingOptions.Logs(), PolicySource.Option(), Options.Json());
        var summaryOnly = new Option<bool>("--summary") { Description = "Print only the summary." };
        var (reading, flags) = (new ReadingOptions(terminal), new AgentFlags());
        var command = new Command("replay", "Run the agent over past attacks.") { paths, policyPath, summaryOnly, json };
        flags.AddTo(command);
        reading.AddTo(command);
        command.SetAction(parsed =>
        {
            var policy = PolicySource.Load(parsed.GetRequiredValue(policyPath));
            var logs = new OpenLogs(terminal, parsed.GetRequiredValue(paths), reading, parsed, policy.Model.Counting);
            var fleet = new Fleet(policy, flags.Bind(parsed, logs.Rules));
            var style = parsed.GetValue(summaryOnly) ? LogStyle.Quiet : parsed.GetValue(json) ? LogStyle.Json : LogStyle.People;
            using (var log = new AgentLog(terminal, policy, style))
            {
                fleet.SetAside += log.SetAside;
                History.Of(logs.Reader.Read(), flags.Tick(parsed)).Decide(fleet).Subscribe(log.Write);
            }

            logs.PrintAccount(fleet.Counter);
            if (parsed.GetValue(json))
            {
                SummaryOutput.WriteJson(terminal, fleet.Summary());
            }
            else
            {
                SummaryOutput.WriteText(terminal, fleet.Summary(), policy.Model);
            }
        });
        return command.WithExamples(
            "replay auth.log --year 2024 --policy model.policy",
            "replay eve.json --policy model.policy --horizon rolling --summary --json");
    }
}
