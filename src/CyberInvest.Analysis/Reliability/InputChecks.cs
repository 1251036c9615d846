using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>Whether a model's figures are the user's own.</summary>
internal static class InputChecks
{
    // `fit` rounds a and γ when it writes them, which moves their ratio by less than this.
    private const double RoundingTolerance = 0.002;

    public static bool IsStandard(InvestmentModel model) => model == InvestmentModel.Standard;

    /// <summary>
    /// A policy does not record which figures were placeholders. But `fit` keeps the standard
    /// vulnerability, and scales the standard a and γ alike, so their ratio gives them away.
    /// </summary>
    public static bool LooksLikePlaceholders(InvestmentModel model)
    {
        var standard = InvestmentModel.Standard;
        if (model.Breach.Vulnerability != standard.Breach.Vulnerability)
        {
            return false;
        }

        var ratio = model.Breach.A / model.Economics.AdjustmentCost;
        var standardRatio = standard.Breach.A / standard.Economics.AdjustmentCost;
        return Math.Abs((ratio / standardRatio) - 1) < RoundingTolerance;
    }
}
