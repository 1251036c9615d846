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

    /// <summary>The percentage change in the opening rate for 1% more of the input.</summary>
    public double RateElasticity => Elasticity(Low.Rate, High.Rate);

    public double SpendElasticity => Elasticity(Low.Spend, High.Spend);

    /// <summary>Every input that can move the recommendation and is not zero.</summary>
    public static IReadOnlyList<ModelParameter> Inputs(InvestmentModel model) =>
        [
            .. ModelParameter.All.Where(parameter =>
                parameter.Key is not ("class" or "loss_variance") && parameter.Get(model) > 0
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
        var done = 0;
        Parallel.For(0, inputs.Count, i =>
        {
            var own = inputs[i].Get(model).GetValueOrDefault();
            SweepPoint Moved(double by) =>
                Sweep.At(model, inputs[i], Reachable(model, inputs[i], own, by));
            influences[i] = new(inputs[i], own, Moved(-change), Moved(change));
            progress?.Invoke(Interlocked.Increment(ref done) / (double)inputs.Count);
        });
        return
        [
            .. influences
                .OrderByDescending(i => Math.Abs(i.RateElasticity))
                .ThenByDescending(i => Math.Abs(i.SpendElasticity)),
        ];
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
        for (; Math.Abs(change) > 1e-9; change /= 2)
        {
            if (Sweep.Fault(model, parameter, own * (1 + (room * change))) is null)
            {
                return Significant.Round(own * (1 + change), 12);
            }
        }

        return own;
    }

    private double Elasticity(double low, double high) =>
        low == high || Low.Value == High.Value
            ? 0
            : (high - low) / (high + low) * (High.Value + Low.Value) / (High.Value - Low.Value);
}
