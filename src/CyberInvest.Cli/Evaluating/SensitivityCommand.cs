using System.CommandLine;
using System.Globalization;
using CyberInvest.Analysis;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Planning;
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
        Description =
            $"Sweep one input instead of ranking all: {Keys}. "
            + "For a portfolio, a figure's full key.",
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
            "sensitivity model.toml --parameter decay --values 15,50",
            "sensitivity portfolio.toml"
        );
    }

    private void Run(ParseResult parsed)
    {
        var model = PolicySource.LoadAnyModel(parsed.GetRequiredValue(_model));
        var request = new Request(
            parsed.GetValue(_parameter),
            parsed.GetValue(_values),
            Change: parsed.GetValue(_change) / 100,
            AsJson: parsed.GetValue(_json)
        );
        var isMixedUp = request.Parameter is null
            ? request.Values is not null
            : request.Change is not null;
        if (isMixedUp)
        {
            throw new InvalidDataException(
                "--values needs --parameter, and --change is for the ranking, which has neither."
            );
        }

        if (model.IsPortfolio)
        {
            Run(model.Portfolio, request);
        }
        else
        {
            Run(model.Paper, request);
        }
    }

    private void Run(InvestmentModel model, Request request)
    {
        var output = new SensitivityOutput(terminal, model.Economics.Unit, request.AsJson);
        if (request.Parameter is null)
        {
            var ranking = terminal.WithProgress("Solving", progress =>
                Influence.Rank(model, request.Change ?? Influence.UsualChange, progress)
            );
            output.WriteRanking(ranking);
            return;
        }

        var parameter = FindParameter(model, request.Parameter);
        var values = ValuesToSweep(request, parameter.Key, Sweep.UsualValues(model, parameter));
        var points = terminal.WithProgress("Solving", progress =>
            Sweep.Of(model, parameter, values, progress)
        );
        output.WriteSweep(parameter, points);
    }

    private void Run(Portfolio portfolio, Request request)
    {
        var output = new PortfolioSensitivityOutput(terminal, portfolio, request.AsJson);
        if (request.Parameter is null)
        {
            var ranking = terminal.WithProgress("Planning", progress =>
                InformationRanking.Of(portfolio, request.Change, progress)
            );
            output.WriteRanking(ranking);
            return;
        }

        var figure = FindFigure(portfolio, request.Parameter);
        var values = ValuesToSweep(request, figure.Path, FigureSweep.UsualValues(figure));
        var points = terminal.WithProgress("Planning", progress =>
            FigureSweep.Of(portfolio, figure, values, progress)
        );
        output.WriteSweep(figure, points);
    }

    private static PortfolioFigure FindFigure(Portfolio portfolio, string path)
    {
        var figures = PortfolioFigure.AllOf(portfolio);
        if (figures.FirstOrDefault(figure => figure.Path == path) is { } found)
        {
            return found;
        }

        var example = Suggestions.Nearest(path, figures.Select(figure => figure.Path));
        throw new InvalidDataException(
            $"--parameter {path} is not a figure that can be swept. Give the full key of a "
                + "threat's incidents_per_year or loss, or of a control's half_cost, depreciation "
                + $"or stops, such as {example ?? figures[0].Path}."
        );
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

    private static IReadOnlyList<double> ValuesToSweep(
        Request request,
        string key,
        IReadOnlyList<double> usual
    )
    {
        if (request.Values is not null)
        {
            return ParseValues(request.Values);
        }

        if (usual.Count == 0)
        {
            throw new InvalidDataException(
                $"This model's {key} is zero or not set. Give the values to sweep with --values."
            );
        }

        return usual;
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

    private sealed record Request(string? Parameter, string? Values, double? Change, bool AsJson);
}
