using CyberInvest.Solver;
using CyberInvest.Text;

namespace CyberInvest.Reporting;

internal static class PolicyWording
{
    public static string Range(Policy policy) =>
        $"{Figures.Rounded(policy.Range.MinIntensity)} to {Figures.Rounded(policy.Range.MaxIntensity)} attacks a year "
        + $"and security levels up to {Figures.Money(policy.Range.MaxLevel, policy.Model.Economics.Unit)}";

    public static string OutOfRange(Policy policy, double intensity, double level) =>
        $"{Figures.Rounded(intensity)} attacks a year at level {Figures.Rounded(level)} is out of range: "
        + $"this policy covers {Range(policy)}. Its edge value is used, flagged out_of_range; do not budget on it. "
        + (
            policy.Covers(intensity, 0)
                ? "Check the money unit; then `cyberinvest fit` a model to your log, set its initial_level, and solve it."
                : "Make a model of your own attacks with `cyberinvest fit` (add --group 10m if records are retries), and solve it."
        );
}
