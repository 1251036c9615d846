namespace CyberInvest.Solver;

/// <summary>The matrices of one third-order exponential step (Cox and Matthews).</summary>
internal sealed record StepMatrices(
    Sheet HalfFlow,
    Sheet HalfForce,
    Sheet Flow,
    Sheet Force,
    Sheet AtStart,
    Sheet AtMiddle,
    Sheet AtEnd
);

/// <summary>
/// Exact propagators of the λ terms for steps that halve from rung to rung. Being exact, they put
/// no limit on the step, however short the clusters; halving lets each rung be built from the next.
/// </summary>
internal sealed class StepLadder(Sheet intensityOperator, double longestStep)
{
    private const int SeriesTerms = 10;
    private const double SeriesRadius = 0.2;

    private static readonly double[] InverseFactorials =
    [
        .. Enumerable
            .Range(0, SeriesTerms + 4)
            .Select(n => Enumerable.Range(1, n).Aggregate(1.0, (inverse, k) => inverse / k)),
    ];

    private readonly Dictionary<int, Sheet[]> _phis = [];
    private readonly Dictionary<int, StepMatrices> _steps = [];

    private readonly double _norm = Enumerable
        .Range(0, intensityOperator.Rows)
        .Max(column =>
            Enumerable
                .Range(0, intensityOperator.Rows)
                .Sum(row => Math.Abs(intensityOperator[row, column]))
        );

    public double Length(int rung) => Math.ScaleB(longestStep, -rung);

    public StepMatrices Matrices(int rung)
    {
        if (!_steps.TryGetValue(rung, out var step))
        {
            var dt = Length(rung);
            var phi = Phis(rung);
            var half = Phis(rung + 1);
            _steps[rung] = step = new(
                half[0],
                Sheet.Mix((dt / 2, half[1])),
                phi[0],
                Sheet.Mix((dt, phi[1])),
                Sheet.Mix((dt, phi[1]), (-3 * dt, phi[2]), (4 * dt, phi[3])),
                Sheet.Mix((4 * dt, phi[2]), (-8 * dt, phi[3])),
                Sheet.Mix((-dt, phi[2]), (4 * dt, phi[3]))
            );
        }

        return step;
    }

    /// <summary>φ₀ = exp to φ₃ of the operator times the step.</summary>
    private Sheet[] Phis(int rung)
    {
        if (!_phis.TryGetValue(rung, out var phis))
        {
            _phis[rung] = phis =
                _norm * Length(rung) < SeriesRadius
                    ? Series(Length(rung))
                    : Doubled(Phis(rung + 1));
            for (var order = 0; order < phis.Length; order++)
            {
                KeepConstants(phis[order], InverseFactorials[order]);
            }
        }

        return phis;
    }

    private Sheet[] Series(double step)
    {
        var scaled = Sheet.Mix((step, intensityOperator));
        var identity = Sheet.Identity(intensityOperator.Rows);
        var phis = new Sheet[4];
        var phi = new Sheet(identity.Rows, identity.Columns);
        for (var order = InverseFactorials.Length - 1; order >= 0; order--)
        {
            phi = phi.Times(scaled);
            phi.SetSum(1, phi, InverseFactorials[order], identity);
            phis[Math.Min(order, 3)] = phi;
        }

        return phis;
    }

    private static Sheet[] Doubled(Sheet[] phi) =>
        [
            phi[0].Times(phi[0]),
            Sheet.Mix((0.5, phi[0].Times(phi[1])), (0.5, phi[1])),
            Sheet.Mix((0.25, phi[0].Times(phi[2])), (0.25, phi[1]), (0.25, phi[2])),
            Sheet.Mix(
                (0.125, phi[0].Times(phi[3])),
                (0.0625, phi[1]),
                (0.125, phi[2]),
                (0.125, phi[3])
            ),
        ];

    /// <summary>
    /// A V that is flat in λ stays flat. Rounding would break that twice as much at every doubling.
    /// </summary>
    private static void KeepConstants(Sheet phi, double columnSum)
    {
        for (var column = 0; column < phi.Columns; column++)
        {
            var sum = 0.0;
            for (var row = 0; row < phi.Rows; row++)
            {
                sum += phi[row, column];
            }

            phi[0, column] += columnSum - sum;
        }
    }
}
