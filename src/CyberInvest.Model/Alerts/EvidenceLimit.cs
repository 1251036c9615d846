namespace CyberInvest.Model;

/// <summary>How much evidence against the model opens a silence or a drift alert.</summary>
internal static class EvidenceLimit
{
    /// <summary>However rare attacks are, an alert needs odds of e³, or twenty to one.</summary>
    public const double Least = 3;

    /// <summary>
    /// While the model holds, each trial reaches evidence k with chance e^−k. This is the k that
    /// keeps false alarms to the number allowed.
    /// </summary>
    public static double For(double trialsPerYear, double falseAlarmsPerYear) =>
        Math.Max(Least, Math.Log(trialsPerYear / falseAlarmsPerYear));
}
