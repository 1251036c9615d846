using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>A model solved again with one input far below its own value, and far above.</summary>
/// <param name="Parameter">The input.</param>
/// <param name="OwnValue">Its value in the model.</param>
/// <param name="Points">The other values, as far as they are valid and can be solved.</param>
internal sealed record InputAlternatives(
    ModelParameter Parameter,
    double OwnValue,
    IReadOnlyList<SweepPoint> Points
)
{
    public static InputAlternatives OfDecay(InvestmentModel model)
    {
        var attacks = model.Attacks;

        // Half way down to the jump, where attacks would multiply without bound.
        var slower = attacks.Jump + (attacks.Reversion / 2);

        // The paper's sweep goes from 15 to 50.
        var faster = attacks.Decay * 10 / 3;
        return Solve(model, "decay", [slower, faster]);
    }

    public static InputAlternatives OfDepreciation(InvestmentModel model)
    {
        // Doubling a slight wear would show nothing, so defences last a year at most.
        var faster = Math.Max(1, 2 * model.Economics.Depreciation);
        return Solve(model, "depreciation", [0, faster]);
    }

    private static InputAlternatives Solve(InvestmentModel model, string key, double[] values)
    {
        var parameter = ModelParameter.All.Single(candidate => candidate.Key == key);
        var own = parameter.Get(model).GetValueOrDefault();
        var points = values
            .Where(value => value != own && Sweep.Fault(model, parameter, value) is null)
            .Select(value => Solvable.OrNull(() => Sweep.At(model, parameter, value)))
            .OfType<SweepPoint>();
        return new InputAlternatives(parameter, own, [.. points]);
    }
}
