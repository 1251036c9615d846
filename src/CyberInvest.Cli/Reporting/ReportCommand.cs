using System.CommandLine;
using System.Text;
using CyberInvest.Agent;
using CyberInvest.Analysis;
using CyberInvest.Cli.Advising;
using CyberInvest.Cli.Evaluating;
using CyberInvest.Cli.Logs;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Cli.Solving;
using CyberInvest.Model;
using CyberInvest.Reporting;
using CyberInvest.Text;

namespace CyberInvest.Cli.Reporting;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var policyPath = PolicySource.Argument();
        var paths = ReadingOptions.Logs(required: false);
        var json = Options.Json();
        var output = Options.Output("The HTML file to write.");
        var entity = new Option<string?>("--entity")
        {
            Description = "Whose history to chart. Default: the most attacked.",
        };
        var seed = new Option<long>("--seed")
        {
            Description = "The same seed gives the same simulations.",
            DefaultValueFactory = _ => 1,
        };
        var loading = EvaluateCommand.Loading();
        var losses = EvaluateCommand.Losses();
        var years = EvaluateCommand.Years("as for `evaluate`");
        var reading = new ReadingOptions(terminal);
        var flags = new AgentFlags();
        var command = new Command(
            "report",
            "Write one self-contained page that explains a policy and its worth. With no LOG, a history is simulated."
        )
        {
            policyPath,
            paths,
            output,
            entity,
            loading,
            losses,
            years,
            seed,
            json,
        };
        flags.AddTo(command);
        reading.AddTo(command);
        command.SetAction(parsed =>
        {
            var from = parsed.GetRequiredValue(policyPath);
            var files = parsed.GetValue(paths) ?? [];
            var target = parsed.GetRequiredValue(output);
            new OutputFile("-o", "a web page", "report.html", IsPage).RefuseToDestroy(
                target,
                [from, .. files]
            );
            var policy = PolicySource.Load(from);
            var logs =
                files.Length == 0
                    ? null
                    : new OpenLogs(terminal, files, reading, parsed, policy.Model.Counting);
            var rules = logs?.Rules ?? policy.Model.Counting;
            var history = logs is null
                ? ReplayedHistory.Simulate(policy, flags.Bind(parsed, rules), parsed.GetValue(seed))
                : new(new Fleet(policy, flags.Bind(parsed, rules)), logs.Reader.Read());
            logs?.PrintAccount(history.Fleet.Counter);
            var charted = history.Choose(parsed.GetValue(entity));

            var simulation = new SimulationOptions
            {
                Seed = unchecked((ulong)parsed.GetValue(seed)),
                Years = parsed.GetValue(years),
                Losses = parsed.GetValue(losses) ?? default,
            };
            var study = terminal.WithProgress("Simulating", progress => new Study(
                new(
                    policy,
                    null,
                    parsed.GetValue(loading) ?? Evaluation.UsualLoading,
                    simulation with
                    {
                        Progress = progress,
                    }
                ),
                history
            ));
            var doubts = Doubt.Of(study, rules);
            var page = ReportPage.Of(
                study,
                doubts,
                charted,
                new(from, files, terminal.Clock.GetUtcNow())
            );
            AtomicFile.Write(target, Encoding.UTF8.GetBytes(page));
            Announce(
                terminal,
                target,
                SummarySection.Headline(study),
                doubts,
                parsed.GetValue(json)
            );
        });
        return command.WithExamples(
            "report standard -o report.html",
            "report model.policy eve.json -o report.html"
        );
    }

    private static void Announce(
        Terminal terminal,
        string path,
        string headline,
        IReadOnlyList<Doubt> doubts,
        bool asJson
    )
    {
        foreach (var doubt in doubts)
        {
            terminal.Error.WriteLine(
                SafeText.Lines($"{(doubt.IsSerious ? "warning" : "note")}: {doubt.Headline}")
            );
        }

        if (!asJson)
        {
            terminal.Out.WriteLine(
                $"Wrote {SafeText.Line(path, 1000)}\n{headline.Replace('\u00a0', ' ')}"
            );
            return;
        }

        JsonLines.WriteOne(terminal.Output, "report", json =>
        {
            json.WriteString("path", path);
            json.WriteList("doubts", doubts, doubt =>
            {
                json.WriteString("code", doubt.Code);
                json.WriteBoolean("serious", doubt.IsSerious);
                json.WriteString(
                    "message",
                    $"{doubt.Headline} {doubt.Detail}".Replace('\u00a0', ' ')
                );
            });
        });
    }

    private static bool IsPage(FileInfo file) =>
        file.Extension.ToUpperInvariant() is ".HTML" or ".HTM";
}
