namespace CyberInvest.Reporting;

/// <summary>
/// The solution itself: the policy z*(t, λ, h) and the value V(t, λ, h), then how they differ from
/// simpler ones.
/// </summary>
internal static class TechnicalSection
{
    private const string Introduction =
        "The plan is a rule z*(t, λ, h): it gives the rate of investment at any time t, "
        + "attack rate λ and security level h. "
        + "V(t, λ, h) is the net benefit still to come from following it. "
        + "Attacks are a Hawkes process; "
        + "the schedules that plan for a steady rate are the best policies for a Poisson process.";

    public static Section Build(ReportData data)
    {
        Html[] body =
        [
            Blocks.Paragraph(Introduction),
            .. new PolicyCharts(data, PolicyQuantity.Rate(data.Format)).Build(),
            .. new PolicyCharts(data, PolicyQuantity.Value(data.Format)).Build(),
            .. new GainCharts(data).Build(),
        ];
        return new Section("technical", "For the technical reader", body);
    }
}
