using System.Runtime.CompilerServices;

namespace CyberInvest.Solver;

/// <summary>
/// The loss as a function of the levels: each threat's weight, times the share of it that gets past
/// every control. It keeps scratch space, so it is not safe across threads.
/// </summary>
internal sealed class LossCurve(PlanProblem problem)
{
    // For each control, 1 / (half cost + level), and the half cost times that.
    private readonly double[] _inverses = new double[problem.Controls];
    private readonly double[] _remainders = new double[problem.Controls];

    private readonly double[] _reliefs = new double[problem.Controls];

    /// <summary>
    /// For the threat last given to <see cref="PassingWithReliefs"/>, the share of its remaining
    /// incidents that one more unit of each control prevents.
    /// </summary>
    public ReadOnlySpan<double> Reliefs => _reliefs;

    /// <summary>Sets the levels for the calls that take a threat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(ReadOnlySpan<double> levels)
    {
        for (var control = 0; control < levels.Length; control++)
        {
            _inverses[control] = 1 / (problem.HalfCosts[control] + levels[control]);
            _remainders[control] = problem.HalfCosts[control] * _inverses[control];
        }
    }

    /// <summary>The share of a threat that gets past every control.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Passing(int threat)
    {
        var passing = 1.0;
        foreach (var (control, stops) in problem.Defences[threat])
        {
            passing *= 1 - stops + (stops * _remainders[control]);
        }

        return passing;
    }

    /// <summary>Like <see cref="Passing"/>, and it sets <see cref="Reliefs"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PassingWithReliefs(int threat)
    {
        Array.Clear(_reliefs);
        var passing = 1.0;
        foreach (var (control, stops) in problem.Defences[threat])
        {
            var stoppable = stops * _remainders[control];
            var share = 1 - stops + stoppable;
            _reliefs[control] = stoppable * _inverses[control] / share;
            passing *= share;
        }

        return passing;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Value(ReadOnlySpan<double> levels, ReadOnlySpan<double> weights)
    {
        MoveTo(levels);
        var loss = 0.0;
        for (var threat = 0; threat < weights.Length; threat++)
        {
            loss += weights[threat] * Passing(threat);
        }

        return loss;
    }

    /// <summary>
    /// Adds the loss's gradient to <paramref name="slopes"/>, and its Hessian to
    /// <paramref name="curvatures"/> unless that is empty.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddDerivatives(
        ReadOnlySpan<double> levels,
        ReadOnlySpan<double> weights,
        Span<double> slopes,
        Span<double> curvatures
    )
    {
        MoveTo(levels);
        for (var threat = 0; threat < weights.Length; threat++)
        {
            var loss = weights[threat] * PassingWithReliefs(threat);
            Rows.AddScaled(slopes, -loss, _reliefs);
            if (curvatures.IsEmpty)
            {
                continue;
            }

            foreach (var (control, _) in problem.Defences[threat])
            {
                var saving = loss * _reliefs[control];
                var row = curvatures.Slice(control * levels.Length, levels.Length);
                Rows.AddScaled(row, saving, _reliefs);
                row[control] += saving * ((2 * _inverses[control]) - _reliefs[control]);
            }
        }
    }
}
