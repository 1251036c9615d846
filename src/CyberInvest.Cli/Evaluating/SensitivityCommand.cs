using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using CyberInvest.Analysis;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Cli.Solving;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Cli.Evaluating;

internal static class SensitivityCommand
{
    private const int MostValues = 200;

    public static Command Create(Terminal terminal)
    {
        var source = new Argument<string>("MODEL")
        {
            Description = "A model or policy file, or `standard` for the paper's.",
        };
        var json = Options.Json();
        var key = new Option<string>("--parameter")
        {
            Description = $"Sweep one input instead of ranking all: {Keys}.",
            HelpName = "key",
        };
        var values = new Option<string>("--values")
        {
            Description =
                "The values to sweep, such as 15,30,50. Default: half to twice the model's.",
            HelpName = "list",
        };
        var change = Options.Number(
            "--change",
            "For the ranking, the percentage by which each input moves. Default: 10.",
            min: 1,
            max: 90
        );
        var command = new Command(
            "sensitivity",
            "Rank the model's inputs by how much they move the recommendation, or sweep one."
        )
        {
            source,
            key,
            values,
            change,
            json,
        };
        command.SetAction(parsed =>
        {
            var model = PolicySource.LoadModel(parsed.GetRequiredValue(source));
            var asJson = parsed.GetValue(json);
            switch (parsed.GetValue(key), parsed.GetValue(values), parsed.GetValue(change))
            {
                case (null, null, var percent):
                    var share = percent / 100 ?? Influence.UsualChange;
                    WriteRanking(
                        terminal,
                        model,
                        terminal.WithProgress("Solving", progress =>
                            Influence.Rank(model, share, progress)
                        ),
                        asJson
                    );
                    break;
                case ({ } name, var list, null):
                    var parameter = Find(model, name);
                    var swept = list is null ? Usual(model, parameter) : Parse(list);
                    WriteSweep(
                        terminal,
                        model,
                        parameter,
                        terminal.WithProgress("Solving", progress =>
                            Sweep.Of(model, parameter, swept, progress)
                        ),
                        asJson
                    );
                    break;
                default:
                    throw new InvalidDataException(
                        "--values needs --parameter, and --change is for the ranking, which has neither."
                    );
            }
        });
        return command.WithExamples(
            "sensitivity standard",
            "sensitivity model.toml --parameter decay --values 15,50"
        );
    }

    private static string Keys =>
        string.Join(", ", Sweep.Parameters.Select(parameter => parameter.Key));

    private static ModelParameter Find(InvestmentModel model, string name) =>
        Sweep.Parameters.FirstOrDefault(parameter =>
            name == parameter.Key || name == $"{parameter.Table}.{parameter.Key}"
        ) switch
        {
            null => throw new InvalidDataException(
                $"--parameter {name} is not an input of the model. It must be one of {Keys}."
            ),
            { Key: "b" } when model.Breach.Class != BreachClass.Power =>
                throw new InvalidDataException(
                    "A class 2 breach function has no b. Sweep a instead."
                ),
            var parameter => parameter,
        };

    private static IReadOnlyList<double> Usual(InvestmentModel model, ModelParameter parameter) =>
        Sweep.UsualValues(model, parameter) is [_, ..] values
            ? values
            : throw new InvalidDataException(
                $"This model's {parameter.Key} is zero or not set. Give the values to sweep with --values."
            );

    private static double[] Parse(string list)
    {
        var items = list.Split(',', StringSplitOptions.TrimEntries);

        // 1,000 would otherwise be swept as 1 and 0.
        static bool Read(string item, out double value) =>
            double.TryParse(item, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && item is not ['0', >= '0' and <= '9', ..];
        return items.Length > MostValues
            ? throw new InvalidDataException(
                $"--values has {items.Length} values. Give at most {MostValues}."
            )
            :
            [
                .. items.Select(item =>
                    Read(item, out var value)
                        ? value
                        : throw new InvalidDataException(
                            $"--values must be numbers with commas between them only, such as 0.5,15,1000, not '{list}'."
                        )
                ),
            ];
    }

    private static void WriteRanking(
        Terminal terminal,
        InvestmentModel model,
        IReadOnlyList<Influence> ranking,
        bool asJson
    )
    {
        if (asJson)
        {
            JsonLines.WriteOne(terminal.Output, "sensitivity", json =>
            {
                json.WriteString("unit", model.Economics.Unit);
                json.WriteList("ranking", ranking, input =>
                {
                    json.WriteString("parameter", input.Parameter.Key);
                    json.WriteNumber("value", input.Value);
                    json.WriteNumber("rate_elasticity", input.RateElasticity);
                    json.WriteNumber("spend_elasticity", input.SpendElasticity);
                    json.WriteObject("low", () => WritePoint(json, input.Low));
                    json.WriteObject("high", () => WritePoint(json, input.High));
                });
            });
            return;
        }

        var rate = new SharedScale(ranking.Max(input => input.High.Rate), 3);
        var spend = new SharedScale(ranking.Max(input => input.High.Spend), 3);
        var table = new TextTable("input", "moved", "opening rate", "spend", "effect");
        foreach (var input in ranking)
        {
            var low = input.Low;
            var high = input.High;
            table.Add(
                input.Parameter.Key,
                $"{Plain(low.Value, 4)} to {Plain(high.Value, 4)}",
                $"{rate[low.Rate]} to {rate[high.Rate]}",
                $"{spend[low.Spend]} to {spend[high.Spend]}",
                $"{input.RateElasticity:+0.00;-0.00;0.00}%"
            );
        }

        table.Write(terminal);
        terminal.Out.WriteLine(
            $"Effect is the change in the opening rate for 1% more of the input; ties go by spend. {Legend(model)}"
        );
    }

    private static void WriteSweep(
        Terminal terminal,
        InvestmentModel model,
        ModelParameter parameter,
        IReadOnlyList<SweepPoint> points,
        bool asJson
    )
    {
        if (asJson)
        {
            JsonLines.WriteOne(terminal.Output, "sweep", json =>
            {
                json.WriteString("unit", model.Economics.Unit);
                json.WriteString("parameter", parameter.Key);
                json.WriteList("points", points, point => WritePoint(json, point));
            });
            return;
        }

        var table = new TextTable(parameter.Key, "opening rate", "spend", "net benefit");
        foreach (var point in points)
        {
            table.Add(
                Plain(point.Value, 8),
                Figures.Rounded(point.Rate, 4),
                Figures.Rounded(point.Spend, 4),
                Figures.Rounded(point.NetBenefit, 5)
            );
        }

        table.Write(terminal);
        terminal.Out.WriteLine(Legend(model));
    }

    private static void WritePoint(Utf8JsonWriter json, SweepPoint point)
    {
        json.WriteNumber("value", point.Value);
        json.WriteNumber("rate", point.Rate);
        json.WriteNumber("spend", point.Spend);
        json.WriteNumber("net_benefit", point.NetBenefit);
    }

    private static string Plain(double value, int digits) =>
        Significant.Round(value, digits).ToString(CultureInfo.InvariantCulture);

    private static string Legend(InvestmentModel model) =>
        $"Rates are in {model.Economics.Unit}/yr. Spend is that of the best fixed schedule over the horizon, in {model.Economics.Unit}.";
}
