namespace CyberInvest.Solver;

/// <summary>The matrices of one third-order exponential step (Cox and Matthews).</summary>
internal sealed record StepMatrices(
    PaddedMatrix HalfFlow,
    PaddedMatrix HalfForce,
    PaddedMatrix Flow,
    PaddedMatrix Force,
    PaddedMatrix AtStart,
    PaddedMatrix AtMiddle,
    PaddedMatrix AtEnd
);

/// <summary>
/// Exact propagators of the λ terms, for the longest step and for that step halved any number of
/// times. Being exact, they put no limit on the step, however short the clusters. Each is built
/// from the one of half its length.
/// </summary>
internal sealed class StepMatrixCache(PaddedMatrix intensityOperator, double longestStep)
{
    // A third-order step needs φ₀, the exponential, to φ₃.
    private const int PhiCount = 4;

    // Where the operator times the step has a norm below this, so many terms reach full precision.
    private const double SeriesRadius = 0.2;
    private const int SeriesTerms = 10;

    private static readonly double[] InverseFactorials = InverseFactorialsBelow(
        SeriesTerms + PhiCount
    );

    private readonly Dictionary<int, PaddedMatrix[]> _phis = [];
    private readonly Dictionary<int, StepMatrices> _steps = [];
    private readonly double _norm = LargestColumnSum(intensityOperator);

    /// <summary>The step's length in years.</summary>
    public double Length(int halvings) => Math.ScaleB(longestStep, -halvings);

    public StepMatrices Matrices(int halvings)
    {
        if (_steps.TryGetValue(halvings, out var known))
        {
            return known;
        }

        var dt = Length(halvings);
        var phi = Phis(halvings);
        var halfPhi = Phis(halvings + 1);
        var matrices = new StepMatrices(
            HalfFlow: halfPhi[0],
            HalfForce: halfPhi[1].Scaled(dt / 2),
            Flow: phi[0],
            Force: phi[1].Scaled(dt),
            AtStart: phi[1].Scaled(dt).Add(-3 * dt, phi[2]).Add(4 * dt, phi[3]),
            AtMiddle: phi[2].Scaled(4 * dt).Add(-8 * dt, phi[3]),
            AtEnd: phi[2].Scaled(-dt).Add(4 * dt, phi[3])
        );
        _steps[halvings] = matrices;
        return matrices;
    }

    /// <summary>φ₀ to φ₃ of the operator times the step.</summary>
    private PaddedMatrix[] Phis(int halvings)
    {
        if (_phis.TryGetValue(halvings, out var known))
        {
            return known;
        }

        var step = Length(halvings);
        var phis = _norm * step < SeriesRadius ? BySeries(step) : Doubled(Phis(halvings + 1));
        for (var order = 0; order < phis.Length; order++)
        {
            KeepConstants(phis[order], InverseFactorials[order]);
        }

        _phis[halvings] = phis;
        return phis;
    }

    /// <summary>Horner's rule, φₙ = φₙ₊₁A + I/n!, whose last results are the ones wanted.</summary>
    private PaddedMatrix[] BySeries(double step)
    {
        var scaled = intensityOperator.Scaled(step);
        var identity = PaddedMatrix.Identity(intensityOperator.Rows);
        var phis = new PaddedMatrix[PhiCount];
        var phi = new PaddedMatrix(identity.Rows, identity.Columns);
        for (var order = InverseFactorials.Length - 1; order >= 0; order--)
        {
            phi = phi.Times(scaled).Add(InverseFactorials[order], identity);
            if (order < PhiCount)
            {
                phis[order] = phi;
            }
        }

        return phis;
    }

    /// <summary>The functions of twice the step.</summary>
    private static PaddedMatrix[] Doubled(PaddedMatrix[] phi) =>
        [
            phi[0].Times(phi[0]),
            phi[0].Times(phi[1]).Scaled(0.5).Add(0.5, phi[1]),
            phi[0].Times(phi[2]).Scaled(0.25).Add(0.25, phi[1]).Add(0.25, phi[2]),
            phi[0]
                .Times(phi[3])
                .Scaled(0.125)
                .Add(0.0625, phi[1])
                .Add(0.125, phi[2])
                .Add(0.125, phi[3]),
        ];

    private static double[] InverseFactorialsBelow(int count)
    {
        var inverses = new double[count];
        inverses[0] = 1;
        for (var n = 1; n < count; n++)
        {
            inverses[n] = inverses[n - 1] / n;
        }

        return inverses;
    }

    private static double LargestColumnSum(PaddedMatrix matrix)
    {
        var rows = Enumerable.Range(0, matrix.Rows);
        var columns = Enumerable.Range(0, matrix.Columns);
        return columns.Max(column => rows.Sum(row => Math.Abs(matrix[row, column])));
    }

    /// <summary>
    /// A V that is flat in λ stays flat. Rounding would break that twice as much at every doubling.
    /// </summary>
    private static void KeepConstants(PaddedMatrix phi, double columnSum)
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
