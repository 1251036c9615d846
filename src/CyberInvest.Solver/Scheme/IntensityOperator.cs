using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>
/// The λ terms of the HJB equation, ξ(α − λ)V_λ + λ(V(λ + β) − V), as one constant matrix, by a
/// cubic spline through the nodes.
/// </summary>
internal static class IntensityOperator
{
    /// <summary>
    /// Row k is the operator applied to the spline that is 1 at node k and 0 at the others.
    /// </summary>
    public static PaddedMatrix Build(AttackProcess attacks, double[] nodes)
    {
        var matrix = new PaddedMatrix(nodes.Length, nodes.Length);
        for (var k = 0; k < nodes.Length; k++)
        {
            var values = new double[nodes.Length];
            values[k] = 1;
            var slopes = Slopes(nodes, values);
            for (var i = 0; i < nodes.Length; i++)
            {
                var fromDecay = attacks.Decay * (attacks.Baseline - nodes[i]) * slopes[i];
                var fromAttacks = nodes[i] * Rise(nodes, values, slopes, i, attacks.Jump);
                matrix[k, i] = fromDecay + fromAttacks;
            }
        }

        return matrix;
    }

    /// <summary>V(λ + β) − V(λ) at a node, continued as a straight line past the last.</summary>
    private static double Rise(
        double[] nodes,
        double[] values,
        double[] slopes,
        int from,
        double jump
    )
    {
        var i = from;
        while (i + 1 < nodes.Length && nodes[i + 1] - nodes[from] <= jump)
        {
            i++;
        }

        var offset = jump - (nodes[i] - nodes[from]);
        var rise = values[i] - values[from] + (offset * slopes[i]);
        if (i + 1 == nodes.Length)
        {
            return rise;
        }

        // The rest of the Hermite cubic between the two nodes.
        var gap = nodes[i + 1] - nodes[i];
        var chord = (values[i + 1] - values[i]) / gap;
        var share = offset / gap;
        var quadratic = (3 * chord) - (2 * slopes[i]) - slopes[i + 1];
        var cubic = slopes[i] + slopes[i + 1] - (2 * chord);
        return rise + (offset * share * (quadratic + (share * cubic)));
    }

    /// <summary>
    /// The spline's slopes: not-a-knot at the bottom, where V is curved, and straight at the top,
    /// as it continues.
    /// </summary>
    private static double[] Slopes(double[] nodes, double[] values)
    {
        var last = nodes.Length - 1;
        var upper = new double[last + 1];
        var slopes = new double[last + 1];
        // The equations are tridiagonal: eliminate downward, and then substitute upward.
        var pair = Gap(0) + Gap(1);
        upper[0] = pair / Gap(1);
        slopes[0] =
            (((Gap(0) + (2 * pair)) * Gap(1) * Chord(0)) + (Gap(0) * Gap(0) * Chord(1)))
            / (pair * Gap(1));
        for (var i = 1; i < last; i++)
        {
            var right = 3 * ((Gap(i) * Chord(i - 1)) + (Gap(i - 1) * Chord(i)));
            Eliminate(
                i,
                below: Gap(i),
                diagonal: 2 * (Gap(i - 1) + Gap(i)),
                above: Gap(i - 1),
                right
            );
        }

        Eliminate(last, below: 1, diagonal: 2, above: 0, right: 3 * Chord(last - 1));
        for (var i = last - 1; i >= 0; i--)
        {
            slopes[i] -= upper[i] * slopes[i + 1];
        }

        return slopes;

        double Gap(int i) => nodes[i + 1] - nodes[i];

        double Chord(int i) => (values[i + 1] - values[i]) / Gap(i);

        void Eliminate(int i, double below, double diagonal, double above, double right)
        {
            var pivot = diagonal - (below * upper[i - 1]);
            upper[i] = above / pivot;
            slopes[i] = (right - (below * slopes[i - 1])) / pivot;
        }
    }
}
