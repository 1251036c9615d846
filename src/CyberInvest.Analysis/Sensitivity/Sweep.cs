using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>
/// The recommendation of a model solved with one input at <paramref name="Value"/>.
/// </summary>
/// <param name="Value">The input.</param>
/// <param name="Rate">The opening rate.</param>
/// <param name="Spend">∫z dt of the best fixed schedule: the budget to plan for.</param>
/// <param name="NetBenefit">The policy's net benefit.</param>
/// <param name="Policy">The whole policy, for its curves over time.</param>
internal sealed record SweepPoint(
    double Value,
    double Rate,
    double Spend,
    double NetBenefit,
    Policy Policy
);

/// <summary>Solves a model again for other values of one input, holding the rest.</summary>
internal static class Sweep
{
    private static readonly double[] Factors = [0.5, 0.75, 0.9, 1, 1.1, 1.5, 2];

    public static IReadOnlyList<ModelParameter> Parameters { get; } =
    [.. ModelParameter.All, ModelParameter.AnnualLoss];

    /// <exception cref="InvalidDataException">A value is out of range.</exception>
    /// <exception cref="SolverException">
    /// The model cannot be solved at one of the values.
    /// </exception>
    public static IReadOnlyList<SweepPoint> Of(
        InvestmentModel model,
        ModelParameter parameter,
        IReadOnlyList<double> values,
        Action<double>? progress = null
    )
    {
        if (
            values
                .Select(value => Fault(model, parameter, value))
                .FirstOrDefault(fault => fault is not null) is
            { } message
        )
        {
            throw new InvalidDataException(message);
        }

        var points = new SweepPoint[values.Count];
        var done = 0;
        Parallel.For(0, values.Count, i =>
        {
            points[i] = At(model, parameter, values[i]);
            progress?.Invoke(Interlocked.Increment(ref done) / (double)values.Count);
        });
        return points;
    }

    /// <summary>
    /// From half to twice the model's own value, as far as is valid. Empty when the model has no
    /// value to scale.
    /// </summary>
    public static IReadOnlyList<double> UsualValues(
        InvestmentModel model,
        ModelParameter parameter
    ) =>
        parameter.Get(model) is > 0 and var own
            ?
            [
                .. Factors
                    .Select(factor => Significant.Round(own * factor, 12))
                    .Where(value => Fault(model, parameter, value) is null),
            ]
            : [];

    public static string? Fault(InvestmentModel model, ModelParameter parameter, double value) =>
        parameter.Fault(value) ?? ModelParameter.FirstFault(With(model, parameter, value))?.Message;

    public static SweepPoint At(InvestmentModel model, ModelParameter parameter, double value)
    {
        var changed = With(model, parameter, value);
        var (intensity, level) = StartingState.Of(changed);
        try
        {
            var policy = HjbSolver.Solve(changed);
            var best = BestSchedule.Varying(new(changed, intensity), level);
            return new(
                value,
                policy.Rate(0, intensity, level),
                best.Spend,
                best.NetBenefit + ReactionGain.Of(policy, 0, best).Value,
                policy
            );
        }
        catch (SolverException fault)
        {
            throw new SolverException(
                FormattableString.Invariant($"With {parameter.Key} = {value}: {fault.Message}")
            );
        }
    }

    /// <summary>
    /// A model that starts at its baseline still does so when the baseline moves, as its file
    /// would.
    /// </summary>
    public static InvestmentModel With(
        InvestmentModel model,
        ModelParameter parameter,
        double value
    ) =>
        parameter.Key == "baseline" && model.Attacks.Initial == model.Attacks.Baseline
            ? model with
            {
                Attacks = model.Attacks with { Baseline = value, Initial = value },
            }
            : parameter.With(model, value);
}
