using System.CommandLine;
using System.Text;
using CyberInvest.Analysis;
using CyberInvest.Cli.Logs;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Cli.Fitting;

internal sealed class FitCommand(Terminal terminal)
{
    // No model file comes near this size, so a larger file need not be read to know it is none.
    private const int ModelBytesLimit = 1 << 20;

    private readonly Argument<string[]> _paths = ReadingOptions.Logs();
    private readonly ReadingOptions _reading = new(terminal);
    private readonly Option<bool> _json = Options.Json();
    private readonly Option<string> _output = Options.Output("The model file to write.");

    private readonly Option<string?> _base = new("--base")
    {
        Description =
            "A model file whose [breach], [economics] and [events] to keep. Default: placeholders.",
        HelpName = "MODEL",
    };

    private readonly Option<double?> _annualLoss = Options.Number(
        "--annual-loss",
        "What you expect these attacks to cost one entity in a year, with no further investment.",
        min: 1e-6,
        max: 1e15
    );

    private readonly Option<string?> _unit = new("--unit")
    {
        Description = "The money unit, such as EUR. Default: k$.",
        HelpName = "name",
    };

    private readonly Option<DateTimeOffset?> _since = Options.Date(
        "--since",
        "Fit only attacks from this time on."
    );

    private readonly Option<DateTimeOffset?> _until = Options.Date(
        "--until",
        "Fit only attacks before this time."
    );

    public static Command Create(Terminal terminal) => new FitCommand(terminal).Build();

    private static bool IsModel(FileInfo file)
    {
        if (file.Extension.Equals(".toml", StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        return file.Length < ModelBytesLimit
            && File.ReadLines(file.FullName)
                .Any(line => line.StartsWith("[attacks]", StringComparison.Ordinal));
    }

    private Command Build()
    {
        var command = new Command(
            "fit",
            "Estimate how attacks arrive from a log, and write a model file to solve."
        )
        {
            _paths,
            _output,
            _annualLoss,
            _unit,
            _base,
            _since,
            _until,
            _json,
        };
        _reading.AddTo(command);
        command.SetAction(Run);
        return command.WithExamples(
            "fit /var/log/auth.log --year 2024 --group 10m --annual-loss 400 -o model.toml",
            "fit eve.json --min-severity medium --annual-loss 250000 --unit EUR -o model.toml",
            "fit eve.json --since 2025-01-01 --base model.toml -o model.toml"
        );
    }

    private void Run(ParseResult parsed)
    {
        var files = parsed.GetRequiredValue(_paths);
        var target = parsed.GetRequiredValue(_output);
        new OutputFile("-o", "a model file", "model.toml", IsModel).RefuseToDestroy(target, files);

        var money = MoneyFigures.From(
            parsed.GetValue(_base),
            parsed.GetValue(_annualLoss),
            parsed.GetValue(_unit)
        );
        var options = _reading.Bind(parsed, money.Model.Counting);
        var rules = _reading.Merge(parsed, money.Model.Counting);
        var logs = new OpenLogs(terminal, files, options, rules);
        var attacks = ReadAttacks(logs, parsed.GetValue(_since), parsed.GetValue(_until));
        var fitted = new FittedModel(new AttackFit(attacks), money, rules);

        // Parsing it first means that no file is written which `solve` would refuse.
        var text = ModelText.Of(fitted, files);
        ModelFile.Parse(text, "the fitted model");
        AtomicFile.Write(target, Encoding.UTF8.GetBytes(text));

        Print(fitted, target, asJson: parsed.GetValue(_json));
    }

    private List<LoggedAttack> ReadAttacks(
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

        var leftOut = attacks.RemoveAll(attack => attack.Time < since || attack.Time >= until);
        if (leftOut > 0)
        {
            terminal.Error.WriteLine(
                $"Left out by --since or --until: {Figures.Count(leftOut, "attack")}."
            );
        }

        return attacks;
    }

    private void Print(FittedModel fitted, string target, bool asJson)
    {
        if (asJson)
        {
            JsonLines.WriteOne(terminal.Output, "fit", json => FitJson.Write(json, fitted));
            terminal.Error.Write(FitText.NextSteps(fitted, target));
        }
        else
        {
            terminal.Out.Write(FitText.Estimates(fitted.Fit) + FitText.NextSteps(fitted, target));
        }

        foreach (var warning in fitted.Warnings)
        {
            terminal.Warn($"{warning.Code}: {warning.Message}");
        }
    }
}
