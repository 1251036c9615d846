using CyberInvest.Analysis;
using CyberInvest.Model;

namespace CyberInvest.Cli.Fitting;

/// <summary>
/// The half of a model that no log can give: the user's own figures where there are any, and
/// placeholders for the rest.
/// </summary>
/// <param name="Model">
/// The breach function, economics and counting rules. Its attacks are not the fitted ones yet.
/// </param>
/// <param name="AnnualLoss">
/// The loss to hold fixed as the attacks change; null when a base model fixes the mean loss
/// instead.
/// </param>
/// <param name="Placeholders">The keys whose values are nobody's estimate.</param>
/// <param name="Base">The base model's path.</param>
internal sealed record MoneyFigures(
    InvestmentModel Model,
    double? AnnualLoss,
    IReadOnlyList<string> Placeholders,
    string? Base
)
{
    /// <summary>What follows a placeholder's value in a model file.</summary>
    public const string Mark = "# PLACEHOLDER";

    private static readonly double StandardLoss = Significant.Round(
        InvestmentModel.Standard.AnnualLoss,
        3
    );

    private static readonly string[] StandardKeys =
    [
        "vulnerability",
        "a",
        "adjustment_cost",
        "depreciation",
        "terminal_weight",
    ];

    public static MoneyFigures From(string? basePath, double? annualLoss, string? unit)
    {
        if (unit is not null && (unit.Length is 0 or > 32 || unit.Any(char.IsControl)))
        {
            throw new InvalidDataException(
                "--unit must be 1 to 32 printable characters, such as k$ or EUR."
            );
        }

        var money = basePath is null ? Scaled(annualLoss ?? StandardLoss) : Kept(basePath);
        if (basePath is not null && unit is not null && unit != money.Model.Economics.Unit)
        {
            throw new InvalidDataException(
                $"{basePath}: its money is in {money.Model.Economics.Unit}, and --unit {unit} would not convert it. "
                    + "Drop --unit, or edit the file."
            );
        }

        return money with
        {
            Model = money.Model with
            {
                Economics = money.Model.Economics with
                {
                    Unit = unit ?? money.Model.Economics.Unit,
                },
            },
            AnnualLoss = annualLoss ?? money.AnnualLoss,
            Placeholders =
            [
                .. money.Placeholders.Where(key =>
                    annualLoss is null || key != ModelParameter.AnnualLoss.Key
                ),
            ],
        };
    }

    // The standard model in another unit of money, so that the advice is the same share of the loss
    // at any scale.
    private static MoneyFigures Scaled(double annualLoss)
    {
        var standard = InvestmentModel.Standard;
        var scale = annualLoss / StandardLoss;
        var model = standard with
        {
            Breach = standard.Breach with { A = Significant.Round(standard.Breach.A / scale, 4) },
            Economics = standard.Economics with
            {
                AdjustmentCost = Significant.Round(standard.Economics.AdjustmentCost / scale, 4),
                TerminalWeight = Significant.Round(
                    standard.Economics.TerminalWeight
                        * Math.Pow(scale, 1 - standard.Economics.TerminalExponent),
                    4
                ),
            },
        };
        return new(model, annualLoss, [ModelParameter.AnnualLoss.Key, .. StandardKeys], Base: null);
    }

    // A refit must not turn placeholders into figures of record, so the base's marks are kept too.
    private static MoneyFigures Kept(string path)
    {
        if (path.Length == 0)
        {
            throw new InvalidDataException("--base needs the name of a model file.");
        }

        var text = TomlSettings.ReadText(path).ReplaceLineEndings("\n");
        var model = ModelFile.Parse(text, path);
        var settings = TomlSettings.Parse(text, path);
        var lines = text.Split('\n');
        var marked = settings.Where(setting =>
            lines.ElementAtOrDefault(setting.Line - 1)?.Contains(Mark, StringComparison.Ordinal)
            == true
        );
        var annualLoss =
            settings.Find(setting => setting.Key == ModelParameter.AnnualLoss.Key)?.Value
            as double?;
        return new(model, annualLoss, [.. marked.Select(setting => setting.Key)], path);
    }
}
