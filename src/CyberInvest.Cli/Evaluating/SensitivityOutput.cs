using System.Globalization;
using System.Text.Json;
using CyberInvest.Analysis;
using CyberInvest.Cli.Output;
using CyberInvest.Cli.Shell;
using CyberInvest.Model;
using CyberInvest.Reporting;
using CyberInvest.Text;

namespace CyberInvest.Cli.Evaluating;

/// <summary>A ranking or a sweep, as a table or as a line of JSON.</summary>
internal sealed class SensitivityOutput(Terminal terminal, string unit, bool asJson)
{
    private string Legend =>
        $"Rates are in {unit}/yr. "
        + $"Sums are those of the best fixed schedule over the horizon, in {unit}. "
        + CostWording.Legend;

    public void WriteRanking(IReadOnlyList<Influence> ranking)
    {
        if (asJson)
        {
            JsonLines.WriteOne(terminal.Output, "sensitivity", json =>
                WriteRankingJson(json, ranking)
            );
        }
        else
        {
            WriteRankingText(ranking);
        }
    }

    public void WriteSweep(ModelParameter parameter, IReadOnlyList<SweepPoint> points)
    {
        if (asJson)
        {
            JsonLines.WriteOne(terminal.Output, "sweep", json =>
                WriteSweepJson(json, parameter, points)
            );
        }
        else
        {
            WriteSweepText(parameter, points);
        }
    }

    private void WriteRankingJson(Utf8JsonWriter json, IReadOnlyList<Influence> ranking)
    {
        json.WriteString("unit", unit);
        json.WriteList("ranking", ranking, input =>
        {
            json.WriteString("parameter", input.Parameter.Key);
            json.WriteNumber("value", input.Value);
            json.WriteNumber("rate_elasticity", input.RateElasticity);
            json.WriteNumber("spend_elasticity", input.SpendElasticity);
            json.WriteObject("low", () => WritePoint(json, input.Low));
            json.WriteObject("high", () => WritePoint(json, input.High));
        });
    }

    private void WriteRankingText(IReadOnlyList<Influence> ranking)
    {
        var rateScale = new SharedScale(ranking.Max(input => input.High.Rate), digits: 3);
        var costScale = new SharedScale(ranking.Max(input => input.High.Cost), digits: 3);
        var spendScale = new SharedScale(ranking.Max(input => input.High.Spend), digits: 3);
        var table = new TextTable("input", "moved", "opening rate", "full cost", "spend", "effect");
        foreach (var input in ranking)
        {
            var low = input.Low;
            var high = input.High;
            table.Add(
                input.Parameter.Key,
                $"{AsInModelFile(low.Value, digits: 4)} to {AsInModelFile(high.Value, digits: 4)}",
                $"{rateScale[low.Rate]} to {rateScale[high.Rate]}",
                $"{costScale[low.Cost]} to {costScale[high.Cost]}",
                $"{spendScale[low.Spend]} to {spendScale[high.Spend]}",
                $"{input.RateElasticity:+0.00;-0.00;0.00}%"
            );
        }

        table.Write(terminal);
        terminal.Out.WriteLine(
            "Effect is the change in the opening rate for 1% more of the input; "
                + $"ties go by spend. {Legend}"
        );
    }

    private void WriteSweepJson(
        Utf8JsonWriter json,
        ModelParameter parameter,
        IReadOnlyList<SweepPoint> points
    )
    {
        json.WriteString("unit", unit);
        json.WriteString("parameter", parameter.Key);
        json.WriteList("points", points, point => WritePoint(json, point));
    }

    private void WriteSweepText(ModelParameter parameter, IReadOnlyList<SweepPoint> points)
    {
        var table = new TextTable(
            parameter.Key,
            "opening rate",
            "full cost",
            "spend",
            "net benefit"
        );
        foreach (var point in points)
        {
            table.Add(
                AsInModelFile(point.Value, digits: 8),
                Figures.Rounded(point.Rate, digits: 4),
                Figures.Rounded(point.Cost, digits: 4),
                Figures.Rounded(point.Spend, digits: 4),
                Figures.Rounded(point.NetBenefit, digits: 5)
            );
        }

        table.Write(terminal);
        terminal.Out.WriteLine(Legend);
    }

    private static void WritePoint(Utf8JsonWriter json, SweepPoint point)
    {
        json.WriteNumber("value", point.Value);
        json.WriteNumber("rate", point.Rate);
        json.WriteNumber("spend", point.Spend);
        json.WriteNumber("net_benefit", point.NetBenefit);
        json.WriteNumber("cost", point.Cost);
    }

    public static string AsInModelFile(double value, int digits) =>
        Significant.Round(value, digits).ToString(CultureInfo.InvariantCulture);
}
