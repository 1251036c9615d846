using System.Globalization;

namespace CyberInvest.Text;

/// <summary>Numbers as people read them.</summary>
internal static class Figures
{
    /// <summary>
    /// At least <paramref name="digits"/> significant digits, with thousands separators: 0.0412,
    /// 81.1, 12,345.
    /// </summary>
    public static string Rounded(double value, int digits = 3)
    {
        var decimals =
            value == 0 || !double.IsFinite(value)
                ? 0
                : digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value)));
        return value.ToString(
            decimals > 9 ? "0.##e0" : $"N{Math.Max(decimals, 0)}",
            CultureInfo.InvariantCulture
        );
    }

    public static string Money(double amount, string unit) => $"{Rounded(amount)} {unit}";

    /// <summary>
    /// A share as a percentage, with decimals only where it would otherwise read as zero or lose
    /// its size.
    /// </summary>
    public static string Percent(double share) => Rounded(100 * share, 2) + "%";

    /// <summary>"1 attack", "1,038 attacks".</summary>
    public static string Count(long count, string noun, string? plural = null) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{count:N0} {(count == 1 ? noun : plural ?? noun + "s")}"
        );

    public static string Time(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss'Z'", CultureInfo.InvariantCulture);
}
