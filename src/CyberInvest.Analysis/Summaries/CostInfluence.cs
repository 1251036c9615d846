using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>What the best fixed schedule costs with one input at another value.</summary>
internal sealed record CostAtValue(double Value, double Cost);

/// <summary>
/// How far one input moves the full cost of the best fixed schedule. It is a quick form of
/// <see cref="Influence"/>: a schedule takes milliseconds to find, where a policy can take seconds.
/// </summary>
internal sealed record CostInfluence(ModelParameter Parameter, CostAtValue Low, CostAtValue High)
{
    private double Swing => Math.Abs(High.Cost - Low.Cost);

    /// <summary>
    /// The inputs that move the cost, the strongest first. Null when a moved model cannot be
    /// solved.
    /// </summary>
    public static IReadOnlyList<CostInfluence>? TryRank(InvestmentModel model) =>
        Solvable.OrNull(() => Rank(model));

    private static List<CostInfluence> Rank(InvestmentModel model)
    {
        // The horizon is a choice rather than an estimate, and a longer one holds more spending as
        // a matter of course.
        var inputs = Influence.Inputs(model).Where(input => input.Key != "horizon_years");
        var influences = inputs.Select(input => new CostInfluence(
            input,
            Move(model, input, -Influence.UsualChange),
            Move(model, input, Influence.UsualChange)
        ));
        return
        [
            .. influences
                .Where(influence => influence.Swing != 0)
                .OrderByDescending(influence => influence.Swing),
        ];
    }

    private static CostAtValue Move(InvestmentModel model, ModelParameter input, double change)
    {
        var own = input.Get(model).GetValueOrDefault();
        var value = Influence.Reachable(model, input, own, change);
        var moved = Sweep.With(model, input, value);

        return new CostAtValue(value, BestSchedule.Varying(moved).Cost);
    }
}
