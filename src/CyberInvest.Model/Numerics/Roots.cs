namespace CyberInvest.Model;

internal static class Roots
{
    // Wider than any figure that a valid model can lead to.
    private const double Smallest = 1e-30;
    private const double Largest = 1e30;

    /// <summary>
    /// Where a falling function crosses zero, at any scale from 1e-30 to 1e30; the nearer end if it
    /// never does.
    /// </summary>
    public static double OfFalling(Func<double, double> f, double precision = 1e-12)
    {
        var low = Smallest;
        var high = Largest;
        while (high > low * (1 + precision))
        {
            var middle = Math.Sqrt(low * high);
            if (f(middle) > 0)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return high;
    }
}
