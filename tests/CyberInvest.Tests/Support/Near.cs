namespace CyberInvest.Tests.Support;

internal static class Near
{
    /// <summary>
    /// Within a share of the expected value, or within <paramref name="floor"/> where that is
    /// larger.
    /// </summary>
    public static void Relative(double expected, double actual, double share, double floor = 0) =>
        Assert.True(
            Math.Abs(actual - expected) <= Math.Max(share * Math.Abs(expected), floor),
            $"expected {expected}, got {actual}"
        );
}
