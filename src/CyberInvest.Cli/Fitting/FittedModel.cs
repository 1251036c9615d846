using CyberInvest.Analysis;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Cli.Fitting;

/// <summary>Fitted attacks joined to money figures.</summary>
internal sealed class FittedModel
{
    public FittedModel(AttackFit fit, MoneyFigures money, CountingRules rules)
    {
        Fit = fit;
        Money = money;
        var model = money.Model with { Attacks = fit.Process, Counting = rules };
        model = money.AnnualLoss is { } loss ? model.WithAnnualLoss(loss) : model;

        // The variance is of one loss, so it follows the mean loss to keep the same relative
        // spread.
        var was = money.Model.Economics;
        var change = model.Economics.MeanLoss / money.Model.Economics.MeanLoss;
        Model =
            was.LossVariance is { } variance && change != 1 && double.IsFinite(change)
                ? model with
                {
                    Economics = model.Economics with
                    {
                        LossVariance = Significant.Round(variance * change * change, 6),
                    },
                }
                : model;
        Warnings = LossWarning() is { } warning ? [.. fit.Warnings, warning] : fit.Warnings;
    }

    public AttackFit Fit { get; }

    public MoneyFigures Money { get; }

    public InvestmentModel Model { get; }

    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>
    /// Where the money figures came from and what they imply, in the same words on screen and in
    /// the file.
    /// </summary>
    public IEnumerable<string> MoneyNotes()
    {
        var whose = Fit.History.Streams.Count > 1 ? " for each entity" : "";
        yield return $"The money figures imply an annual loss of {Amount(Model.AnnualLoss)}{whose} "
            + $"with no further investment: {Amount(Model.Economics.MeanLoss)} for each successful attack.";
        if (Money.Base is not null)
        {
            yield return $"They are kept from {Money.Base}.";
        }
        else if (Model.Economics.Unit == InvestmentModel.Standard.Economics.Unit)
        {
            yield return "If your money is not in k$, name its unit with --unit.";
        }

        if (Money.Placeholders.Count > 0)
        {
            yield return $"These are placeholders, not estimates from your log: {string.Join(", ", Money.Placeholders)}. "
                + "Replace them before you defend a budget with the result"
                + (
                    Money.Placeholders.Contains(ModelParameter.AnnualLoss.Key)
                        ? "; start by fitting again with --annual-loss."
                        : "."
                );
        }
    }

    // A loss per attack, or costs, chosen for one size of problem can be absurd for another.
    private Warning? LossWarning() =>
        Money.Base is not null && Model.AnnualLoss / Money.Model.AnnualLoss is > 3 or < 1.0 / 3
            ? new(
                "loss_scale",
                $"The annual loss is now {Amount(Model.AnnualLoss)}, where {Money.Base} had {Amount(Money.Model.AnnualLoss)}. "
                    + (
                        Money.AnnualLoss is null
                            ? "Its mean_loss was kept, and this log has another number of attacks. If that is not your loss, give --annual-loss."
                            : "Its a and adjustment_cost were kept. Check that they are in the same unit, or drop --base to have them scaled."
                    )
            )
            : null;

    private string Amount(double amount) => Figures.Money(amount, Model.Economics.Unit);
}
