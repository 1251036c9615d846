using CyberInvest.Model;
using CyberInvest.Solver;
using CyberInvest.Text;

namespace CyberInvest.Reporting;

/// <summary>
/// Keeps two sums apart: the full cost, which is the figure to budget, and the spend, which is only
/// what that adds to the security level.
/// </summary>
internal static class CostWording
{
    /// <summary>Under a table that has both.</summary>
    public const string Legend =
        "Budget the full cost. Spend is only what it adds to the security level, "
        + "without the price of haste.";

    /// <summary>What to ask for under the paper's model, to follow a schedule.</summary>
    public static string Budget(Schedule schedule) =>
        Budget(schedule.Cost, schedule.Spend, schedule.Outlook.Model.Economics);

    /// <summary>What to ask for over the horizon, and where it goes.</summary>
    public static string Budget(double cost, double spend, Economics economics)
    {
        string Money(double amount) => Figures.Money(amount, economics.Unit);

        var horizon = Durations.Describe(Years.ToSpan(economics.HorizonYears));
        return $"Budget about {Money(cost)} over {horizon}. "
            + Split(spend, economics.UnitCost, Money);
    }

    /// <summary>Where the full cost goes. It follows a sentence that states that cost.</summary>
    /// <param name="spend">∫z dt.</param>
    /// <param name="unitCost">δ, the price of one unit of level.</param>
    /// <param name="money">Writes an amount with its unit.</param>
    public static string Split(double spend, double unitCost, Func<double, string> money)
    {
        var use = $"{money(spend)} of it raises the security level";
        if (unitCost != 1)
        {
            use = $"{money(unitCost * spend)} of it raises the security level by {money(spend)}";
        }

        return $"That is the full cost: {use}, and the rest is the price of haste.";
    }
}
