using System.CommandLine;
using System.Text;
using CyberInvest.Analysis;
using CyberInvest.Cli.Logs;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Cli.Fitting;

internal static class FitCommand
{
    public static Command Create(Terminal terminal)
    {
        var paths = ReadingOptions.Logs();
        var reading = new ReadingOptions(terminal);
        var json = Options.Json();
        var output = Options.Output("The model file to write.");
        var basePath = new Option<string?>("--base")
        {
            Description =
                "A model file whose [breach], [economics] and [events] to keep. Default: placeholders.",
            HelpName = "MODEL",
        };
        var annualLoss = Options.Number(
            "--annual-loss",
            "What you expect these attacks to cost one entity in a year, with no further investment.",
            min: 1e-6,
            max: 1e15
        );
        var unit = new Option<string?>("--unit")
        {
            Description = "The money unit, such as EUR. Default: k$.",
            HelpName = "name",
        };
        var since = Options.Date("--since", "Fit only attacks from this time on.");
        var until = Options.Date("--until", "Fit only attacks before this time.");
        var command = new Command(
            "fit",
            "Estimate how attacks arrive from a log, and write a model file to solve."
        )
        {
            paths,
            output,
            annualLoss,
            unit,
            basePath,
            since,
            until,
            json,
        };
        reading.AddTo(command);
        command.SetAction(parsed =>
        {
            var files = parsed.GetRequiredValue(paths);
            var target = parsed.GetRequiredValue(output);
            new OutputFile("-o", "a model file", "model.toml", IsModel).RefuseToDestroy(
                target,
                files
            );
            var money = MoneyFigures.From(
                parsed.GetValue(basePath),
                parsed.GetValue(annualLoss),
                parsed.GetValue(unit)
            );
            var kept = money.Model.Counting;
            var logs = new OpenLogs(
                terminal,
                files,
                reading.Bind(parsed, kept),
                reading.Merge(parsed, kept)
            );
            var fit = new AttackFit(
                Read(terminal, logs, parsed.GetValue(since), parsed.GetValue(until))
            );

            var fitted = new FittedModel(fit, money, logs.Rules);
            var text = ModelText.Of(fitted, files);
            ModelFile.Parse(text, "the fitted model");
            AtomicFile.Write(target, Encoding.UTF8.GetBytes(text));

            if (parsed.GetValue(json))
            {
                JsonLines.WriteOne(terminal.Output, "fit", line =>
                    FitOutput.WriteJson(line, fitted)
                );
                terminal.Error.Write(FitOutput.Text(fitted, target, withEstimates: false));
            }
            else
            {
                terminal.Out.Write(FitOutput.Text(fitted, target, withEstimates: true));
            }

            foreach (var warning in fitted.Warnings)
            {
                terminal.Warn($"{warning.Code}: {warning.Message}");
            }
        });
        return command.WithExamples(
            "fit /var/log/auth.log --year 2024 --group 10m --annual-loss 400 -o model.toml",
            "fit eve.json --min-severity medium --annual-loss 250000 --unit EUR -o model.toml",
            "fit eve.json --since 2025-01-01 --base model.toml -o model.toml"
        );
    }

    private static List<LoggedAttack> Read(
        Terminal terminal,
        OpenLogs logs,
        DateTimeOffset? since,
        DateTimeOffset? until
    )
    {
        if (since >= until)
        {
            throw new InvalidDataException("--since must be earlier than --until.");
        }

        var attacks = logs.Attacks()
            .Select(attack => new LoggedAttack(attack.Time, attack.Entity, attack.Source))
            .ToList();
        logs.PrintAccount();
        if (
            attacks.RemoveAll(attack => attack.Time < since || attack.Time >= until)
            is > 0
                and var outside
        )
        {
            terminal.Error.WriteLine(
                $"Left out by --since or --until: {Figures.Count(outside, "attack")}."
            );
        }

        return attacks;
    }

    private static bool IsModel(FileInfo file) =>
        file.Extension.Equals(".toml", StringComparison.OrdinalIgnoreCase)
        || (
            file.Length < 1 << 20
            && File.ReadLines(file.FullName)
                .Any(line => line.StartsWith("[attacks]", StringComparison.Ordinal))
        );
}
