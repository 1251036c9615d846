using System.Globalization;

namespace CyberInvest.Cli.Output;

/// <summary>
/// Writes figures that stand together with the same decimals, so that they line up and can be
/// compared.
/// </summary>
/// <param name="largest">The largest of them.</param>
/// <param name="digits">Its significant digits.</param>
internal sealed class SharedScale(double largest, int digits)
{
    private readonly int _decimals =
        largest > 0 ? Math.Clamp(digits - 1 - (int)Math.Floor(Math.Log10(largest)), 0, 30) : 0;

    public string this[double value] =>
        (Math.Abs(value) < Math.Pow(10, -_decimals) / 2 ? 0 : value).ToString(
            $"N{_decimals}",
            CultureInfo.InvariantCulture
        );

    /// <summary>An error, which never reads as zero unless it is.</summary>
    public string PlusOrMinus(double error) =>
        $"±{this[error > 0 ? Math.Max(error, Math.Pow(10, -_decimals)) : 0]}";
}
