using CyberInvest.Solver;

namespace CyberInvest.Reporting;

/// <summary>A policy's rate z*(t, λ, h), or its value V(t, λ, h).</summary>
internal delegate double PolicyFunction(double time, double intensity, double level);

/// <summary>One of the two things that a policy gives at every state, and how to show it.</summary>
/// <param name="Id">The start of its figures' ids.</param>
/// <param name="Title">The start of their titles.</param>
/// <param name="AxisTitle">Its name on an axis, with its unit.</param>
/// <param name="Describe">An amount of it in words.</param>
/// <param name="Of">Its function in a policy.</param>
internal sealed record PolicyQuantity(
    string Id,
    string Title,
    string AxisTitle,
    Func<double, string> Describe,
    Func<Policy, PolicyFunction> Of
)
{
    public static PolicyQuantity Rate(ReportFormat format) =>
        new("policy", "The policy", format.RateTitle, format.Rate, policy => policy.Rate);

    public static PolicyQuantity Value(ReportFormat format) =>
        new("value", "The value", format.ValueTitle, format.Money, policy => policy.Value);
}
