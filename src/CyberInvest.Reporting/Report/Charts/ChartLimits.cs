namespace CyberInvest.Reporting;

/// <summary>Round ends for the axes of the security level and the attack rate.</summary>
internal static class ChartLimits
{
    /// <summary>A level well beyond where the plan leads, and within the policy's range.</summary>
    public static double TopLevel(ReportData data)
    {
        var covered = data.Policy.Range.MaxLevel;
        var beyondPlan = 2 * data.FixedSchedule.Levels.Max();

        // A plan that invests little still needs an axis on which the breach curve bends.
        var showsCurve = Math.Min(2 / data.Model.Breach.A, covered / 5);
        return RoundDown(Math.Min(covered, Math.Max(beyondPlan, showsCurve)));
    }

    /// <summary>The attack rate of a severe cluster, within the policy's range.</summary>
    public static double TopIntensity(ReportData data)
    {
        const double SevereMultiple = 3;

        var horizon = data.Model.Economics.HorizonYears;
        var usual = Math.Max(data.StartIntensity, data.Comparison.MeanRate);
        var spread = Math.Sqrt(data.Model.Attacks.IntensityVariance(data.StartIntensity, horizon));
        var severe = SevereMultiple * Math.Max(usual, spread);
        return RoundDown(Math.Min(data.Policy.Range.MaxIntensity, severe));
    }

    private static double RoundDown(double value)
    {
        var decade = Math.Pow(10, Math.Floor(Math.Log10(value)));
        if (value < 2 * decade)
        {
            // Rounding 19 down to 10 would lose half the axis, so here the steps are fifths.
            return decade * (Math.Floor(5 * value / decade) / 5);
        }

        return decade * Math.Floor(value / decade);
    }
}
