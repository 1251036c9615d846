using System.CommandLine;
using System.Globalization;
using CyberInvest.Analysis;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Cli.Solving;
using CyberInvest.Model;

namespace CyberInvest.Cli.Evaluating;

internal sealed class SensitivityCommand(Terminal terminal)
{
    // Each value is solved in full, which can take seconds.
    private const int MostValues = 200;

    private readonly Argument<string> _model = new("MODEL")
    {
        Description = "A model or policy file, or `standard` for the paper's.",
    };

    private readonly Option<string> _parameter = new("--parameter")
    {
        Description = $"Sweep one input instead of ranking all: {Keys}.",
        HelpName = "key",
    };

    private readonly Option<string> _values = new("--values")
    {
        Description = "The values to sweep, such as 15,30,50. Default: half to twice the model's.",
        HelpName = "list",
    };

    private readonly Option<double?> _change = Options.Number(
        "--change",
        "For the ranking, the percentage by which each input moves. Default: 10.",
        min: 1,
        max: 90
    );

    private readonly Option<bool> _json = Options.Json();

    private static string Keys =>
        string.Join(", ", Sweep.Parameters.Select(parameter => parameter.Key));

    public static Command Create(Terminal terminal) => new SensitivityCommand(terminal).Define();

    private Command Define()
    {
        var command = new Command(
            "sensitivity",
            "Rank the model's inputs by how much they move the recommendation, or sweep one."
        )
        {
            _model,
            _parameter,
            _values,
            _change,
            _json,
        };
        command.SetAction(Run);
        return command.WithExamples(
            "sensitivity standard",
            "sensitivity model.toml --parameter decay --values 15,50"
        );
    }

    private void Run(ParseResult parsed)
    {
        var model = PolicySource.LoadModel(parsed.GetRequiredValue(_model));
        var output = new SensitivityOutput(terminal, model.Economics.Unit, parsed.GetValue(_json));
        var name = parsed.GetValue(_parameter);
        var list = parsed.GetValue(_values);
        var percent = parsed.GetValue(_change);

        if (name is null && list is null)
        {
            var change = (percent / 100) ?? Influence.UsualChange;
            var ranking = terminal.WithProgress("Solving", progress =>
                Influence.Rank(model, change, progress)
            );
            output.WriteRanking(ranking);
        }
        else if (name is not null && percent is null)
        {
            var parameter = FindParameter(model, name);
            var values = list is null ? UsualValues(model, parameter) : ParseValues(list);
            var points = terminal.WithProgress("Solving", progress =>
                Sweep.Of(model, parameter, values, progress)
            );
            output.WriteSweep(parameter, points);
        }
        else
        {
            throw new InvalidDataException(
                "--values needs --parameter, and --change is for the ranking, which has neither."
            );
        }
    }

    private static ModelParameter FindParameter(InvestmentModel model, string name)
    {
        var parameter = Sweep.Parameters.FirstOrDefault(candidate =>
            name == candidate.Key || name == $"{candidate.Table}.{candidate.Key}"
        );
        if (parameter is null)
        {
            throw new InvalidDataException(
                $"--parameter {name} is not an input of the model. It must be one of {Keys}."
            );
        }

        if (parameter.Key == "b" && model.Breach.Class != BreachClass.Power)
        {
            throw new InvalidDataException("A class 2 breach function has no b. Sweep a instead.");
        }

        return parameter;
    }

    private static IReadOnlyList<double> UsualValues(
        InvestmentModel model,
        ModelParameter parameter
    )
    {
        var values = Sweep.UsualValues(model, parameter);
        if (values.Count == 0)
        {
            throw new InvalidDataException(
                $"This model's {parameter.Key} is zero or not set. "
                    + "Give the values to sweep with --values."
            );
        }

        return values;
    }

    private static List<double> ParseValues(string list)
    {
        var items = list.Split(',', StringSplitOptions.TrimEntries);
        if (items.Length > MostValues)
        {
            throw new InvalidDataException(
                $"--values has {items.Length} values. Give at most {MostValues}."
            );
        }

        var values = new List<double>();
        foreach (var item in items)
        {
            var isNumber = double.TryParse(
                item,
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out var value
            );
            if (!isNumber || HasLeadingZero(item))
            {
                throw new InvalidDataException(
                    "--values must be numbers with commas between them only, "
                        + $"such as 0.5,15,1000, not '{list}'."
                );
            }

            values.Add(value);
        }

        return values;
    }

    // This catches 1,000, which would otherwise be swept as 1 and 0.
    private static bool HasLeadingZero(string number) =>
        number.Length > 1 && number[0] == '0' && char.IsAsciiDigit(number[1]);
}
