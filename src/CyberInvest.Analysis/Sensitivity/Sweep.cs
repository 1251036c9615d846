using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>
/// The recommendation of a model solved with one input at <paramref name="Value"/>.
/// </summary>
/// <param name="Value">The input.</param>
/// <param name="Rate">The opening rate.</param>
/// <param name="Cost">The full cost of the best fixed schedule: the figure to budget.</param>
/// <param name="Spend">∫z dt of that schedule.</param>
/// <param name="NetBenefit">The policy's net benefit.</param>
/// <param name="Policy">The whole policy, for its curves over time.</param>
internal sealed record SweepPoint(
    double Value,
    double Rate,
    double Cost,
    double Spend,
    double NetBenefit,
    Policy Policy
);

/// <summary>Solves a model again for other values of one input, holding the rest.</summary>
internal static class Sweep
{
    /// <summary>The multiples of an input's own value that a sweep tries by default.</summary>
    public static IReadOnlyList<double> Factors { get; } = [0.5, 0.75, 0.9, 1, 1.1, 1.5, 2];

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
        foreach (var value in values)
        {
            if (Fault(model, parameter, value) is { } message)
            {
                throw new InvalidDataException(message);
            }
        }

        var points = new SweepPoint[values.Count];
        ParallelWork.Run(values.Count, i => points[i] = At(model, parameter, values[i]), progress);
        return points;
    }

    /// <summary>
    /// From half to twice the model's own value, as far as is valid. Empty when the model has no
    /// value to scale.
    /// </summary>
    public static IReadOnlyList<double> UsualValues(InvestmentModel model, ModelParameter parameter)
    {
        var own = parameter.Get(model) ?? 0;
        if (own <= 0)
        {
            return [];
        }

        var values = Factors.Select(factor => Scaled(own, factor));
        return [.. values.Where(value => Fault(model, parameter, value) is null)];
    }

    /// <summary>
    /// A multiple of an input, without the stray last digits that would be printed.
    /// </summary>
    public static double Scaled(double value, double factor) =>
        Significant.Round(value * factor, digits: 12);

    public static string? Fault(InvestmentModel model, ModelParameter parameter, double value) =>
        parameter.Fault(value) ?? ModelParameter.FirstFault(With(model, parameter, value))?.Message;

    public static SweepPoint At(InvestmentModel model, ModelParameter parameter, double value)
    {
        var changed = With(model, parameter, value);
        var start = changed.InitialPosition;
        try
        {
            var policy = HjbSolver.Solve(changed);
            var best = BestSchedule.Varying(changed);
            var rate = policy.Rate(time: 0, start.Intensity, start.Level);
            var netBenefit = best.NetBenefit + ReactionGain.Of(policy, time: 0, best).Value;
            return new SweepPoint(value, rate, best.Cost, best.Spend, netBenefit, policy);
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
    )
    {
        if (parameter.Key == "baseline" && model.Attacks.Initial == model.Attacks.Baseline)
        {
            return model with
            {
                Attacks = model.Attacks with { Baseline = value, Initial = value },
            };
        }

        return parameter.With(model, value);
    }
}
