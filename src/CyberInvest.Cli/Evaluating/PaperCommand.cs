using System.CommandLine;
using CyberInvest.Analysis;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Text;

namespace CyberInvest.Cli.Evaluating;

internal static class PaperCommand
{
    // With the fixed schedule as a control, these are enough for two decimals.
    private const int UsualYears = 20_000;

    public static Command Create(Terminal terminal)
    {
        var yearsOption = EvaluateCommand.Years($"{UsualYears:N0}");
        var json = Options.Json();
        var command = new Command(
            "paper",
            "Show the paper's figures beside those of its own method, run here, and the converged ones."
        )
        {
            yearsOption,
            json,
        };
        command.SetAction(parsed =>
        {
            var years = parsed.GetValue(yearsOption) ?? UsualYears;
            var rows = terminal.WithProgress("Solving and simulating", progress =>
                PaperTables.Compute(years, progress)
            );
            if (parsed.GetValue(json))
            {
                WriteJson(terminal, rows);
                return;
            }

            var table = new TextTable("standard model", "paper", "its method", "converged");
            foreach (var row in rows)
            {
                table.Add(
                    row.Quantity,
                    row.Printed ?? "-",
                    Text(row.ByPaperMethod),
                    Text(row.Converged)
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
        });
        return command.WithExamples("paper");
    }

    private static string Text(Estimate figure) =>
        figure.Error > 0
            ? $"{figure.Value:0.00} ±{Math.Max(figure.Error, 0.01):0.00}"
            : $"{figure.Value:0.000}";

    private static void WriteJson(Terminal terminal, IReadOnlyList<PaperRow> rows) =>
        JsonLines.WriteOne(terminal.Output, "paper", json => json.WriteList("rows", rows, row =>
            {
                json.WriteString("quantity", row.Quantity);
                json.WriteString("paper", row.Printed);
                EvaluationJson.WriteEstimate(json, "paper_method", row.ByPaperMethod);
                EvaluationJson.WriteEstimate(json, "converged", row.Converged);
            }));
}
