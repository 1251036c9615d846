using CyberInvest.Model;

namespace CyberInvest.Analysis;

/// <summary>
/// How far one input moves the recommendation, between a value below the model's own and one above.
/// </summary>
internal sealed record Influence(
    ModelParameter Parameter,
    double Value,
    SweepPoint Low,
    SweepPoint High
)
{
    public const double UsualChange = 0.1;

    // An input that cannot move by even this share is at the end of its range.
    private const double LeastChange = 1e-9;

    /// <summary>The percentage change in the opening rate for 1% more of the input.</summary>
    public double RateElasticity => Elasticity(Low.Value, High.Value, Low.Rate, High.Rate);

    public double SpendElasticity => Elasticity(Low.Value, High.Value, Low.Spend, High.Spend);

    /// <summary>The arc elasticity: each change is a share of the midpoint.</summary>
    public static double Elasticity(double lowInput, double highInput, double low, double high)
    {
        if (low == high || lowInput == highInput)
        {
            return 0;
        }

        return (high - low) / (high + low) * (highInput + lowInput) / (highInput - lowInput);
    }

    /// <summary>Every input that can move the recommendation and is not zero.</summary>
    public static IReadOnlyList<ModelParameter> Inputs(InvestmentModel model) =>
        [
            .. ModelParameter.All.Where(parameter =>
                CanMoveAdvice(parameter) && parameter.Get(model) > 0
            ),
        ];

    /// <summary>
    /// The strongest first: by the opening rate, and by the spend where that ties, as it does under
    /// a cap.
    /// </summary>
    public static IReadOnlyList<Influence> Rank(
        InvestmentModel model,
        double change = UsualChange,
        Action<double>? progress = null
    )
    {
        var inputs = Inputs(model);
        var influences = new Influence[inputs.Count];
        ParallelWork.Run(inputs.Count, i => influences[i] = Of(model, inputs[i], change), progress);

        var ranked = influences
            .OrderByDescending(influence => Math.Abs(influence.RateElasticity))
            .ThenByDescending(influence => Math.Abs(influence.SpendElasticity));
        return [.. ranked];
    }

    /// <summary>
    /// Goes at most half way to the end of the valid range: as the jump nears the decay, attacks
    /// multiply without bound.
    /// </summary>
    public static double Reachable(
        InvestmentModel model,
        ModelParameter parameter,
        double own,
        double change
    )
    {
        var room = parameter.Key is "jump" or "decay" ? 2 : 1;
        while (Math.Abs(change) > LeastChange)
        {
            if (Sweep.Fault(model, parameter, own * (1 + (room * change))) is null)
            {
                return Sweep.Scaled(own, 1 + change);
            }

            change /= 2;
        }

        return own;
    }

    /// <summary>
    /// The class is not a quantity, and the variance of a loss affects only risk.
    /// </summary>
    private static bool CanMoveAdvice(ModelParameter parameter) =>
        parameter.Key is not ("class" or "loss_variance");

    private static Influence Of(InvestmentModel model, ModelParameter input, double change)
    {
        var own = input.Get(model).GetValueOrDefault();
        var low = Sweep.At(model, input, Reachable(model, input, own, -change));
        var high = Sweep.At(model, input, Reachable(model, input, own, change));
        return new Influence(input, own, low, high);
    }
}
