namespace CyberInvest.Model;

internal static class Roots
{
    /// <summary>
    /// Where a falling function crosses zero, at any scale from 1e-30 to 1e30; the nearer end if it
    /// never does.
    /// </summary>
    public static double OfFalling(Func<double, double> f, double precision = 1e-12)
    {
        var low = 1e-30;
        var high = 1e30;
        while (high > low * (1 + precision))
        {
            var middle = Math.Sqrt(low * high);
            (low, high) = f(middle) > 0 ? (middle, high) : (low, middle);
        }

        return high;
    }
}
