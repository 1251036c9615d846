using System.Globalization;
using System.Text;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Cli.Fitting;

/// <summary>The commented model file that <c>fit</c> writes.</summary>
internal sealed class ModelText
{
    private const int CommentWidth = 110;

    private readonly StringBuilder _text = new();
    private readonly FittedModel _fitted;

    private ModelText(FittedModel fitted) => _fitted = fitted;

    public static string Of(FittedModel fitted, IEnumerable<string> logs)
    {
        var file = new ModelText(fitted);
        file.Heading(logs);
        file.Attacks();
        file.Breach(fitted.Model.Breach);
        file.Economics(fitted.Model.Economics);
        file.Events(fitted.Model.Counting);
        return file._text.ToString();
    }

    private void Heading(IEnumerable<string> logs)
    {
        var names = SafeText.Line(
            string.Join(
                ", ",
                logs.Select(log => log == "-" ? "standard input" : Path.GetFileName(log))
            )
        );
        Comment(
            $"Fitted by `cyberinvest fit` to {names}: {FitOutput.Scope(_fitted.Fit.History)}. Time is in years."
        );
        foreach (
            var paragraph in _fitted
                .Warnings.Select(warning => $"WARNING ({warning.Code}): {warning.Message}")
                .Prepend(string.Join(' ', _fitted.MoneyNotes()))
        )
        {
            Comment("");
            Comment(paragraph);
        }

        if (_fitted.Money.Placeholders.Count > 0)
        {
            Comment("");
            Comment(
                "Placeholders are the standard model's figures, scaled to the annual loss. "
                    + "Delete the mark from each one that you replace."
            );
        }
    }

    private void Attacks()
    {
        var fit = _fitted.Fit;
        var process = _fitted.Fit.Process;
        Table("attacks");
        if (fit.History.Streams.Count > 1)
        {
            Comment(
                "These describe one entity. Give `replay` and `run` the same --entity-field, if the fit had one."
            );
        }

        Number(
            "baseline",
            process.Baseline,
            $"Attacks a year when all is quiet (95% interval {FitOutput.Range(fit.Intervals.Baseline)})."
        );
        Number(
            "decay",
            process.Decay,
            fit.IsClustered
                ? $"An attack's effect lasts 1/decay years, here {Durations.Describe(Years.ToSpan(1 / process.Decay))} "
                    + $"(95% interval {FitOutput.Range(fit.Intervals.Decay)})."
                : "It has no effect while jump is 0."
        );
        Number(
            "jump",
            process.Jump,
            fit.IsClustered
                ? $"Attacks a year that each attack adds to the rate (95% interval {FitOutput.Range(fit.Intervals.Jump)}). "
                    + "It must stay below decay; jump/decay is the share of attacks that follow from another."
                : "The log shows no more clustering than chance would, so attacks come at a steady rate."
        );
        Number(
            "initial",
            process.Initial,
            "The attack rate at the start: the log's average, so that the first year is a usual one."
        );
    }

    private void Breach(Breach breach)
    {
        Table("breach");
        Number(
            "class",
            (int)breach.Class,
            "The breach chance at security level h. 1: vulnerability / (a*h + 1)^b. 2: vulnerability ^ (a*h + 1)."
        );
        Number(
            "vulnerability",
            breach.Vulnerability,
            "The chance that an attack causes a loss at level 0: past incidents divided by past attacks."
        );
        Number(
            "a",
            breach.A,
            "With class 1 and b = 1, 1/a is the investment that would halve that chance."
        );
        if (breach.Class == BreachClass.Power)
        {
            Number("b", breach.B, "Keep 1 unless you know a second point on the curve.");
        }
    }

    private void Economics(Economics economics)
    {
        Table("economics");
        Comment("Every amount of money in this file is in this unit. The name is only a label.");
        _text.Append(CultureInfo.InvariantCulture, $"unit = {Quoted(economics.Unit)}\n");
        if (_fitted.Money.AnnualLoss is { } loss)
        {
            Number(
                "annual_loss",
                loss,
                "What these attacks are expected to cost in a year with no further investment."
            );
        }
        else
        {
            Number("mean_loss", economics.MeanLoss, "The mean loss of one successful attack.");
        }

        Number(
            "adjustment_cost",
            economics.AdjustmentCost,
            "The price of haste: 2 divided by the yearly investment at which you would waste as much as you invest."
        );
        Number(
            "depreciation",
            economics.Depreciation,
            "How fast defences go stale: 1 divided by their useful life in years."
        );
        Number("horizon_years", economics.HorizonYears, "The planning period.");
        Number(
            "terminal_weight",
            economics.TerminalWeight,
            $"The level h left at the horizon is worth terminal_weight * h^{economics.TerminalExponent}; 0 ignores it."
        );

        // Whatever else a base model sets.
        foreach (
            var parameter in ModelParameter.All.Where(p =>
                p is { Table: "economics", Required: false, Key: not "terminal_weight" }
            )
        )
        {
            if (
                parameter.Get(_fitted.Model) is { } value
                && value != parameter.Get(InvestmentModel.Standard)
            )
            {
                Number(
                    parameter.Key,
                    value,
                    parameter.Key == "loss_variance"
                        ? "Of one loss; scaled with the mean loss."
                        : null
                );
            }
        }
    }

    private void Events(CountingRules rules)
    {
        string?[] lines =
        [
            rules.Where.Count > 0
                ? $"where = [{string.Join(", ", rules.Where.Select(Quoted))}]\n"
                : null,
            rules.MinSeverity is { } least ? $"min_severity = {Quoted(least)}\n" : null,
            rules.Group is { } group ? $"group = {Quoted(Durations.Format(group))}\n" : null,
        ];
        if (Array.Exists(lines, line => line is not null))
        {
            Table("events");
            Comment(
                "What counted as an attack. The policy carries these rules to the agent; to change them, fit again."
            );
            _text.AppendJoin("", lines);
        }
    }

    private void Table(string name) => _text.Append(CultureInfo.InvariantCulture, $"\n[{name}]\n");

    private void Number(string key, double value, string? meaning)
    {
        if (meaning is not null)
        {
            Comment(meaning);
        }

        var mark = _fitted.Money.Placeholders.Contains(key) ? $"  {MoneyFigures.Mark}" : "";
        _text.Append(CultureInfo.InvariantCulture, $"{key} = {value:R}{mark}\n");
    }

    private void Comment(string text)
    {
        var line = "#";
        foreach (
            var word in SafeText
                .Line(text, int.MaxValue)
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
        )
        {
            if (line.Length + word.Length >= CommentWidth && line.Length > 1)
            {
                _text.Append(line).Append('\n');
                line = "#";
            }

            line += $" {word}";
        }

        _text.Append(line).Append('\n');
    }

    private static string Quoted(string text) =>
        '"'
        + string.Concat(
            text.Select(letter =>
                letter is '"' or '\\' ? $"\\{letter}"
                : char.IsControl(letter) ? $"\\u{(int)letter:X4}"
                : $"{letter}"
            )
        )
        + '"';
}
