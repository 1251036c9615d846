using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// Puts newly fitted attacks into a model whose money figures were set for others.
/// </summary>
internal static class ModelRefit
{
    // Beyond this factor, a loss per attack or a cost chosen for the old size is in doubt.
    private const double LargestLossChange = 3;

    // As many as the fitted figures have in a model file.
    private const int VarianceDigits = 6;

    /// <summary>The model with these attacks.</summary>
    /// <param name="model">The source of the money figures.</param>
    /// <param name="attacks">The fitted process.</param>
    /// <param name="annualLoss">The loss to hold fixed; null keeps the mean loss instead.</param>
    public static InvestmentModel Apply(
        InvestmentModel model,
        AttackProcess attacks,
        double? annualLoss
    )
    {
        var refitted = model with { Attacks = attacks };
        if (annualLoss is not null)
        {
            refitted = refitted.WithAnnualLoss(annualLoss.Value);
        }

        var change = refitted.Economics.MeanLoss / model.Economics.MeanLoss;
        if (
            model.Economics.LossVariance is not { } variance
            || change == 1
            || !double.IsFinite(change)
        )
        {
            return refitted;
        }

        // The variance is of one loss, so it follows the mean loss to keep the same relative
        // spread.
        var scaled = Significant.Round(variance * change * change, VarianceDigits);
        return refitted with { Economics = refitted.Economics with { LossVariance = scaled } };
    }

    /// <summary>
    /// Whether the annual loss is now of another size than the figures were set for.
    /// </summary>
    public static bool ChangesLossScale(InvestmentModel before, InvestmentModel after) =>
        after.AnnualLoss / before.AnnualLoss is > LargestLossChange or < 1 / LargestLossChange;
}
