namespace CyberInvest.Solver;

/// <summary>
/// The rate of the time step in progress, the level's slope through it, and how many steps have
/// begun.
/// </summary>
internal readonly record struct HeldRate(int Steps, double Rate, double Slope);

/// <summary>
/// The paper's Algorithm 2: Euler steps, each at the rate of the table's nearest node in λ and in
/// h.
/// </summary>
internal sealed class NearestNodePath(Policy policy)
{
    /// <summary>Steps to a horizon. The paper does not give its own.</summary>
    public const int Steps = 250;

    private readonly double _step = policy.Model.Economics.HorizonYears / Steps;
    private readonly double[] _intensities = [.. policy.Table.Intensities.Nodes];
    private readonly double[] _levels = [.. policy.Table.Levels.Nodes];

    /// <summary>
    /// Follows the rule for some years with no attack. An attack changes nothing until the next
    /// step begins.
    /// </summary>
    public Holding Follow(
        Holding holding,
        ref HeldRate held,
        double time,
        double intensity,
        double years
    )
    {
        var (attacks, _, economics) = policy.Model;
        var (level, spend, squared) = holding;
        for (var (now, end) = (time, time + years); now < end; )
        {
            if (now >= held.Steps * _step)
            {
                var rate = policy.Rate(
                    now,
                    Nearest(_intensities, attacks.Decayed(intensity, now - time)),
                    Nearest(_levels, level)
                );
                held = new(
                    held.Steps + 1,
                    rate,
                    Math.Max(rate - (economics.Depreciation * level), -level / _step)
                );
            }

            var until = Math.Min(end, held.Steps * _step);
            level += held.Slope * (until - now);
            spend += held.Rate * (until - now);
            squared += held.Rate * held.Rate * (until - now);
            now = until;
        }

        return new(Math.Max(level, 0), spend, squared);
    }

    private static double Nearest(double[] nodes, double x)
    {
        var found = nodes.AsSpan().BinarySearch(x);
        var above = Math.Clamp(found < 0 ? ~found : found, 1, nodes.Length - 1);
        return x - nodes[above - 1] <= nodes[above] - x ? nodes[above - 1] : nodes[above];
    }
}
