namespace CyberInvest.Analysis;

/// <summary>
/// Brent's search for the top of a smooth function. MathNet has only golden section, which takes
/// three times the calls.
/// </summary>
internal static class Peak
{
    private const double Golden = 0.381966011250105;

    /// <summary>
    /// Climbs from a point already evaluated, staying within the limits, until the top is known to
    /// the tolerance.
    /// </summary>
    public static (double X, double Y) Climb(
        Func<double, double> f,
        double low,
        double high,
        (double X, double Y) best,
        double tolerance
    )
    {
        var second = best;
        var third = best;
        var step = 0.0;
        var earlierStep = 0.0;
        while (Math.Max(best.X - low, high - best.X) > 2 * tolerance)
        {
            var wider = best.X - low > high - best.X ? low - best.X : high - best.X;
            var toVertex = ToVertex(best, second, third);
            var trusted =
                Math.Abs(toVertex) < Math.Abs(earlierStep) / 2
                && best.X + toVertex > low
                && best.X + toVertex < high;
            (earlierStep, step) = trusted ? (step, toVertex) : (wider, Golden * wider);

            var x = best.X + (Math.Abs(step) < tolerance ? Math.CopySign(tolerance, wider) : step);
            (double X, double Y) next = (x, f(x));
            if (next.Y > best.Y)
            {
                (low, high) = x > best.X ? (best.X, high) : (low, best.X);
                (best, second, third) = (next, best, second);
                continue;
            }

            (low, high) = x > best.X ? (low, x) : (x, high);
            if (next.Y >= second.Y || second == best)
            {
                (second, third) = (next, second);
            }
            else if (next.Y >= third.Y || third == best || third == second)
            {
                third = next;
            }
        }

        return best;
    }

    // NaN while the three points are not distinct.
    private static double ToVertex(
        (double X, double Y) a,
        (double X, double Y) b,
        (double X, double Y) c
    )
    {
        var r = (a.X - b.X) * (a.Y - c.Y);
        var q = (a.X - c.X) * (a.Y - b.Y);
        return (((a.X - c.X) * q) - ((a.X - b.X) * r)) / (2 * (r - q));
    }
}
