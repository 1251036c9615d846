using System.Text.Json;
using CyberInvest.Analysis;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Cli.Replaying;

/// <summary>The backtest's part of a replay's summary.</summary>
internal static class BacktestOutput
{
    public static void WriteJson(Utf8JsonWriter json, BacktestResult result) =>
        json.WriteObject("backtest", () =>
        {
            json.WriteNumber("attacks", result.Attacks);
            json.WriteNumber("years", result.Years);
            json.WriteNumber("out_of_range", result.OutOfRange);
            foreach (var (key, _, line) in Lines(result))
            {
                json.WriteObject(key, () =>
                {
                    json.WriteNumber("expected_loss", line.ExpectedLoss);
                    json.WriteNumber("spend", line.Spend);
                    json.WriteNumber("cost", line.Cost);
                    json.WriteNumber("total", line.Total);
                    json.WriteNumber("level", line.Level);
                });
            }
        });

    public static void WriteText(
        Terminal terminal,
        BacktestResult result,
        int entities,
        Economics economics
    )
    {
        if (result.Attacks == 0)
        {
            return;
        }

        terminal.Out.WriteLine(
            $"\nBacktest on these attacks, up to {(entities > 1 ? "each entity's" : "the")} last record, in {economics.Unit}:"
        );
        var money = new SharedScale(Math.Max(result.None.Total, result.Policy.Total), 4);
        var table = new TextTable(
            "strategy",
            "expected loss",
            "spend",
            "cost",
            "loss + cost",
            "level left"
        );
        foreach (var (_, name, line) in Lines(result))
        {
            table.Add(
                name,
                money[line.ExpectedLoss],
                money[line.Spend],
                money[line.Cost],
                money[line.Total],
                money[line.Level]
            );
        }

        table.Write(terminal);
        terminal.Out.WriteLine(
            $"Cost is spend plus adjustment cost{(result.Reported is null ? "" : ", which is not known for reported spend")}."
        );
        if (result.Years < 0.9 * entities * economics.HorizonYears)
        {
            terminal.Out.WriteLine(
                $"The history covers {Figures.Percent(result.Years / entities / economics.HorizonYears)} of a planning horizon, "
                    + "so some of what was bought has yet to pay back."
            );
        }

        if (result is { Reported: not null, OutOfRange: > 0 })
        {
            terminal.Out.WriteLine(
                $"The policy would have met {Figures.Count(result.OutOfRange, "attack")} outside its range, so its line does not hold."
            );
        }
    }

    private static List<(string Key, string Name, BacktestLine Line)> Lines(BacktestResult result)
    {
        List<(string, string, BacktestLine)> lines =
        [
            ("policy", "policy", result.Policy),
            ("constant", "constant budget", result.Constant),
            ("none", "no investment", result.None),
        ];
        return result.Reported is { } reported
            ? [("reported", "as reported", reported), .. lines]
            : lines;
    }
}
