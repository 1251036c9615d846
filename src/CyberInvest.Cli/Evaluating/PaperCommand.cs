using System.CommandLine;
using System.Text.Json;
using CyberInvest.Analysis;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Text;

namespace CyberInvest.Cli.Evaluating;

internal sealed class PaperCommand(Terminal terminal)
{
    // With the fixed schedule as a control, these are enough for two decimals.
    private const int UsualYears = 20_000;

    // An error is shown to two decimals, and must not read as zero.
    private const double SmallestErrorShown = 0.01;

    private readonly Option<int?> _years = EvaluationFlags.Years($"{UsualYears:N0}");
    private readonly Option<bool> _json = Options.Json();

    public static Command Create(Terminal terminal) => new PaperCommand(terminal).Define();

    private Command Define()
    {
        var command = new Command(
            "paper",
            "Show the paper's figures beside those of its own method, run here, "
                + "and the converged ones."
        )
        {
            _years,
            _json,
        };
        command.SetAction(Run);
        return command.WithExamples("paper");
    }

    private void Run(ParseResult parsed)
    {
        var years = parsed.GetValue(_years) ?? UsualYears;
        var rows = terminal.WithProgress("Solving and simulating", progress =>
            PaperTables.Compute(years, progress)
        );

        if (parsed.GetValue(_json))
        {
            JsonLines.WriteOne(terminal.Output, "paper", json => WriteJson(json, rows));
        }
        else
        {
            WriteText(rows, years);
        }
    }

    private void WriteText(IReadOnlyList<PaperRow> rows, int years)
    {
        var table = new TextTable("standard model", "paper", "its method", "converged");
        foreach (var row in rows)
        {
            table.Add(
                row.Quantity,
                row.Printed ?? "-",
                Cell(row.ByPaperMethod),
                Cell(row.Converged)
            );
        }

        table.Write(terminal);
        terminal.Out.WriteLine(
            $"""
            Paper: as printed by Callegaro, Fontana, Hillairet and Ongarato.
            Its method: their Algorithms 1 and 2, on their grid, run here.
            ± is one standard error over {years:N0} simulated years.
            Budget on the converged column; docs/paper.md explains the differences.
            """
        );
    }

    private static string Cell(Estimate figure)
    {
        if (figure.Error > 0)
        {
            return $"{figure.Value:0.00} ±{Math.Max(figure.Error, SmallestErrorShown):0.00}";
        }

        return $"{figure.Value:0.000}";
    }

    private static void WriteJson(Utf8JsonWriter json, IReadOnlyList<PaperRow> rows) =>
        json.WriteList("rows", rows, row =>
        {
            json.WriteString("quantity", row.Quantity);
            json.WriteString("paper", row.Printed);
            EvaluationJson.WriteEstimate(json, "paper_method", row.ByPaperMethod);
            EvaluationJson.WriteEstimate(json, "converged", row.Converged);
        });
}
