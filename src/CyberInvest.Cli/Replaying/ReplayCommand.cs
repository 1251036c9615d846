using System.CommandLine;
using CyberInvest.Agent;
using CyberInvest.Analysis;
using CyberInvest.Cli.Advising;
using CyberInvest.Cli.Logs;
using CyberInvest.Cli.Shell;
using CyberInvest.Cli.Solving;
using CyberInvest.Reporting;

namespace CyberInvest.Cli.Replaying;

internal static class ReplayCommand
{
    public static Command Create(Terminal terminal)
    {
        var paths = ReadingOptions.Logs();
        var policyPath = PolicySource.Option();
        var json = Options.Json();
        var summaryOnly = new Option<bool>("--summary") { Description = "Print only the summary." };
        var csvPath = new Option<string>("--csv")
        {
            Description = "Also write every recommendation to this CSV file.",
            HelpName = "file",
        };
        var reading = new ReadingOptions(terminal);
        var flags = new AgentFlags();
        var command = new Command(
            "replay",
            "Run the agent over past attacks, and backtest the policy on them."
        )
        {
            paths,
            policyPath,
            summaryOnly,
            csvPath,
            json,
        };
        flags.AddTo(command);
        reading.AddTo(command);
        command.SetAction(parsed =>
        {
            var policy = PolicySource.Load(parsed.GetRequiredValue(policyPath));
            var logs = new OpenLogs(
                terminal,
                parsed.GetRequiredValue(paths),
                reading,
                parsed,
                policy.Model.Counting
            );
            var fleet = new Fleet(policy, flags.Bind(parsed, logs.Rules));
            var style =
                parsed.GetValue(summaryOnly) ? LogStyle.Quiet
                : parsed.GetValue(json) ? LogStyle.Json
                : LogStyle.People;
            var backtest = Backtesting.Beside(fleet);
            using var csv = parsed.GetValue(csvPath) is { } path
                ? new RecommendationCsv(path, parsed.GetRequiredValue(paths))
                : null;
            using (var log = new AgentLog(terminal, policy, style))
            {
                fleet.SetAside += log.SetAside;
                History
                    .Of(logs.Reader.Read(), flags.Tick(parsed))
                    .Decide(fleet)
                    .Subscribe(output =>
                    {
                        log.Write(output);
                        backtest.Observe(output);
                        csv?.Write(output);
                    });
            }

            logs.PrintAccount(fleet.Counter);
            csv?.Complete();
            if (csv?.Rows > RecommendationCsv.SpreadsheetRows)
            {
                terminal.Warn(
                    $"The CSV file has {csv.Rows:N0} rows, and a spreadsheet shows only the first {RecommendationCsv.SpreadsheetRows:N0}."
                );
            }

            Summarise(terminal, fleet, backtest.Result(), parsed.GetValue(json));
        });
        return command.WithExamples(
            "replay auth.log --year 2024 --policy model.policy",
            "replay eve.json --policy model.policy --horizon rolling --summary --json",
            "replay eve.json --policy model.policy --summary --csv advice.csv"
        );
    }

    private static void Summarise(
        Terminal terminal,
        Fleet fleet,
        BacktestResult backtest,
        bool asJson
    )
    {
        if (asJson)
        {
            SummaryOutput.WriteJson(terminal, fleet.Summary(), json =>
                BacktestOutput.WriteJson(json, backtest)
            );
            return;
        }

        SummaryOutput.WriteText(terminal, fleet.Summary(), fleet.Policy.Model);
        BacktestOutput.WriteText(
            terminal,
            backtest,
            fleet.Entities.Count,
            fleet.Policy.Model.Economics
        );
    }
}
