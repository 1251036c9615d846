namespace CyberInvest.Analysis;

/// <summary>
/// Brent's search for the top of a smooth function. MathNet has only golden section, which takes
/// three times the calls.
/// </summary>
internal static class BrentSearch
{
    // The shorter part of a golden section, (3 − √5)/2.
    private const double GoldenShare = 0.381966011250105;

    /// <summary>
    /// Climbs from a point already evaluated, staying within the limits, until the top is known to
    /// the tolerance.
    /// </summary>
    public static Point Maximise(
        Func<double, double> f,
        double low,
        double high,
        Point start,
        double tolerance
    )
    {
        // The three highest points so far.
        var best = start;
        var second = start;
        var third = start;
        var step = 0.0;
        var earlierStep = 0.0;
        while (Math.Max(best.X - low, high - best.X) > 2 * tolerance)
        {
            var farLimit = best.X - low > high - best.X ? low : high;
            var toFarLimit = farLimit - best.X;

            // A parabola is trusted while its steps shrink and stay within the limits.
            var toVertex = StepToVertex(best, second, third);
            var isShrinking = Math.Abs(toVertex) < Math.Abs(earlierStep) / 2;
            if (isShrinking && best.X + toVertex > low && best.X + toVertex < high)
            {
                earlierStep = step;
                step = toVertex;
            }
            else
            {
                earlierStep = toFarLimit;
                step = GoldenShare * toFarLimit;
            }

            var move = Math.Abs(step) < tolerance ? Math.CopySign(tolerance, toFarLimit) : step;
            var x = best.X + move;
            var next = new Point(x, f(x));

            // The top is on the higher point's side of the lower one, which becomes a limit.
            var isHigher = next.Y > best.Y;
            var isToTheRight = x > best.X;
            var limit = isHigher ? best.X : x;
            if (isHigher == isToTheRight)
            {
                low = limit;
            }
            else
            {
                high = limit;
            }

            if (isHigher)
            {
                third = second;
                second = best;
                best = next;
            }
            else if (next.Y >= second.Y || second == best)
            {
                third = second;
                second = next;
            }
            else if (next.Y >= third.Y || third == best || third == second)
            {
                third = next;
            }
        }

        return best;
    }

    // From a to the vertex of the parabola through the three. NaN while they are not distinct.
    private static double StepToVertex(Point a, Point b, Point c)
    {
        var r = (a.X - b.X) * (a.Y - c.Y);
        var q = (a.X - c.X) * (a.Y - b.Y);
        return (((a.X - c.X) * q) - ((a.X - b.X) * r)) / (2 * (r - q));
    }

    public readonly record struct Point(double X, double Y);
}
