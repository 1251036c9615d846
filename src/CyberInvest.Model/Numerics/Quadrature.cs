namespace CyberInvest.Model;

/// <summary>
/// Integration over a horizon whose ends can change within seconds while its middle changes over
/// months.
/// </summary>
internal static class Quadrature
{
    // The narrowest panel of a year is then under a millisecond.
    private const int Halvings = 36;

    // Eight-point Gauss-Legendre on [−1, 1]; the rule is symmetric.
    private static readonly GaussPoint[] Gauss =
    [
        new(0.1834346424956498, 0.3626837833783620),
        new(0.5255324099163290, 0.3137066458778873),
        new(0.7966664774136267, 0.2223810344533745),
        new(0.9602898564975363, 0.1012285362903763),
    ];

    /// <summary>∫ f over [0, length], on panels that halve toward both ends.</summary>
    public static double Graded(double length, Func<double, double> f)
    {
        var sum = 0.0;
        for (var panel = 0; panel <= Halvings; panel++)
        {
            var far = Math.ScaleB(length, -panel - 1);
            var near = panel == Halvings ? 0 : far / 2;
            var middle = (far + near) / 2;
            var half = (far - near) / 2;
            foreach (var (node, weight) in Gauss)
            {
                var left = middle - (half * node);
                var right = middle + (half * node);
                sum += half * weight * (f(left) + f(right) + f(length - left) + f(length - right));
            }
        }

        return sum;
    }

    private readonly record struct GaussPoint(double Node, double Weight);
}
