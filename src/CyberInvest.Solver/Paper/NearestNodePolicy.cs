using CyberInvest.Model;

namespace CyberInvest.Solver;

/// <summary>
/// The paper's Algorithm 2: Euler steps through one horizon, each at the rate of the table's
/// nearest node in λ and in h. An attack changes nothing until the next step begins.
/// </summary>
internal sealed class NearestNodePolicy(Policy table) : IPolicy
{
    /// <summary>Steps to a horizon. The paper does not give its own.</summary>
    public const int Steps = 250;

    private static readonly EulerStep BeforeFirstStep = new(Number: 0, Rate: 0, Slope: 0);

    private readonly IPolicy _interpolated = table;
    private readonly Economics _economics = table.Model.Economics;
    private readonly double _stepYears = table.Model.Economics.HorizonYears / Steps;
    private readonly double[] _intensities = [.. table.Table.Intensities.Nodes];
    private readonly double[] _levels = [.. table.Table.Levels.Nodes];

    public HawkesProcess Attacks => _interpolated.Attacks;

    public double HorizonYears => _interpolated.HorizonYears;

    public SmallVector InitialLevels => _interpolated.InitialLevels;

    public SmallVector Rates(in Position position) => SmallVector.Of(StepInProgress(position).Rate);

    public Investment Follow(in Position position, in Stretch stretch)
    {
        var step = StepInProgress(position);
        var level = position.Level;
        var spend = position.Spend;
        var cost = position.Cost;

        var start = position.YearsIntoPeriod;
        var end = start + stretch.Years;
        var now = start;
        while (now < end)
        {
            if (now >= step.Number * _stepYears)
            {
                var intensity = table.Model.Attacks.Decayed(position.Intensity, now - start);
                step = BeginStep(step.Number + 1, now, intensity, level);
            }

            var until = Math.Min(end, step.Number * _stepYears);
            level += step.Slope * (until - now);
            spend += step.Rate * (until - now);
            cost += _economics.Cost(step.Rate) * (until - now);
            now = until;
        }

        return new Investment(
            SmallVector.Of(Math.Max(level, 0)),
            SmallVector.Of(spend),
            cost,
            Plan: step
        );
    }

    public bool Covers(in Position position) => _interpolated.Covers(position);

    // Steps are many and cheap, so Follow begins each one itself instead of stopping to plan.
    public IPlan? Plan(in Position position, Horizon horizon) => position.Plan;

    public long NextPlanTime(IPlan plan) => Utc.Never;

    public bool CanFollow(IPlan plan) => plan is EulerStep;

    public SmallVector Depreciated(SmallVector levels, double years) =>
        _interpolated.Depreciated(levels, years);

    public double BreachProbability(in Position position) =>
        _interpolated.BreachProbability(position);

    private static EulerStep StepInProgress(in Position position) =>
        position.Plan is EulerStep step ? step : BeforeFirstStep;

    private EulerStep BeginStep(int number, double time, double intensity, double level)
    {
        var rate = table.Rate(time, Nearest(_intensities, intensity), Nearest(_levels, level));
        var slopeToZero = -level / _stepYears;
        var slope = Math.Max(rate - (_economics.Depreciation * level), slopeToZero);
        return new EulerStep(number, rate, slope);
    }

    private static double Nearest(double[] nodes, double x)
    {
        var found = nodes.AsSpan().BinarySearch(x);
        var firstNotBelow = found < 0 ? ~found : found;
        var index = Math.Clamp(firstNotBelow, 1, nodes.Length - 1);
        var below = nodes[index - 1];
        var above = nodes[index];
        return x - below <= above - x ? below : above;
    }

    /// <param name="Number">Which step it is, from 1.</param>
    /// <param name="Rate">The rate held through it.</param>
    /// <param name="Slope">The level's slope through it.</param>
    private readonly record struct EulerStep(int Number, double Rate, double Slope) : IPlan;
}
