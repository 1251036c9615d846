using CyberInvest.Solver;
using CyberInvest.Text;

namespace CyberInvest.Reporting;

/// <summary>The states that a policy covers, in words.</summary>
internal static class PolicyWording
{
    public static string Range(Policy policy)
    {
        var lowest = Figures.Rounded(policy.Range.MinIntensity);
        var highest = Figures.Rounded(policy.Range.MaxIntensity);
        var topLevel = Figures.Money(policy.Range.MaxLevel, policy.Model.Economics.Unit);
        return $"{lowest} to {highest} attacks a year and security levels up to {topLevel}";
    }

    public static string OutOfRange(Policy policy, double intensity, double level) =>
        $"{Figures.Rounded(intensity)} attacks a year at level {Figures.Rounded(level)} "
        + $"is out of range: this policy covers {Range(policy)}. "
        + "Its edge value is used, flagged out_of_range; do not budget on it. "
        + Remedy(policy, intensity);

    private static string Remedy(Policy policy, double intensity)
    {
        var onlyLevelIsOut = policy.Covers(intensity, 0);
        if (onlyLevelIsOut)
        {
            return "Check the money unit; then `cyberinvest fit` a model to your log, "
                + "set its initial_level, and solve it.";
        }

        return "Make a model of your own attacks with `cyberinvest fit` "
            + $"(add {SettingName.Group} 10m if records are retries), and solve it.";
    }
}
