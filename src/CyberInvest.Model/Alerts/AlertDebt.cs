namespace CyberInvest.Model;

/// <summary>
/// Holds a feed to its allowance of alerts when it is wilder than its history. Each alert adds one
/// to a debt, time pays the debt off at the allowed rate, and the debt raises the level.
/// </summary>
internal static class AlertDebt
{
    // One alert ahead of the allowance is no sign that the level is wrong.
    private const double Free = 1;

    // About ten alerts raise a level tenfold, and a few in a row do not hide a real burst.
    private const double GrowthPerAlert = 1.25;

    public static double After(double debt, double years, double allowedPerYear) =>
        Math.Max(0, debt - (years * allowedPerYear));

    public static double LevelFactor(double debt) =>
        debt <= Free ? 1 : Math.Pow(GrowthPerAlert, debt - Free);
}
