using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>What the best fixed schedule spends with one input at another value.</summary>
internal sealed record SpendAtValue(double Value, double Spend);

/// <summary>
/// How far one input moves the spend of the best fixed schedule. It is a quick form of
/// <see cref="Influence"/>: a schedule takes milliseconds to find, where a policy can take seconds.
/// </summary>
internal sealed record SpendInfluence(ModelParameter Parameter, SpendAtValue Low, SpendAtValue High)
{
    private double Swing => Math.Abs(High.Spend - Low.Spend);

    /// <summary>
    /// The inputs that move the spend, the strongest first. Null when a moved model cannot be
    /// solved.
    /// </summary>
    public static IReadOnlyList<SpendInfluence>? TryRank(InvestmentModel model) =>
        Solvable.OrNull(() => Rank(model));

    private static List<SpendInfluence> Rank(InvestmentModel model)
    {
        // The horizon is a choice rather than an estimate, and a longer one holds more spending as
        // a matter of course.
        var inputs = Influence.Inputs(model).Where(input => input.Key != "horizon_years");
        var influences = inputs.Select(input => new SpendInfluence(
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

    private static SpendAtValue Move(InvestmentModel model, ModelParameter input, double change)
    {
        var own = input.Get(model).GetValueOrDefault();
        var value = Influence.Reachable(model, input, own, change);
        var moved = Sweep.With(model, input, value);

        return new SpendAtValue(value, BestSchedule.Varying(moved).Spend);
    }
}
