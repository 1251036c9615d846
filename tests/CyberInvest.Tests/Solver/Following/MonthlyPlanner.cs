using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Tests.Solver;

/// <summary>
/// The simplest policy that plans, with two threats and a control for each. It invests in each
/// control at its threat's intensity as of the last plan, which lasts 30 days.
/// </summary>
internal sealed class MonthlyPlanner : ISolvedPolicy
{
    public const double Depreciation = 0.2;

    public static TimeSpan PlanLength { get; } = TimeSpan.FromDays(30);

    public HawkesProcess Attacks { get; } =
        new(
            [new Threat("phishing", 20), new Threat("login", 10)],
            [
                new ExcitationTerm(Target: 0, Source: 0, Decay: 15, Jump: 6),
                new ExcitationTerm(Target: 1, Source: 0, Decay: 12, Jump: 4),
                new ExcitationTerm(Target: 1, Source: 1, Decay: 100, Jump: 20),
            ]
        );

    public double HorizonYears => 1;

    public SmallVector InitialLevels => SmallVector.Of(1, 2);

    public Portfolio? Portfolio => null;

    public string Unit => "k$";

    public CountingRules Counting { get; } = new();

    public IReadOnlyList<string> ControlNames { get; } = ["filter", "mfa"];

    public double TypicalRate => Attacks.LongRunMean;

    public double CostRate(SmallVector rates) => rates.Sum;

    public byte[] Serialize() => throw new NotSupportedException("It has no file.");

    public SmallVector Rates(in Position position) => ((FixedRates)position.Plan!).Rates;

    public Investment Follow(in Position position, in Stretch stretch)
    {
        var step = LevelStep.Over(stretch.Years, Depreciation);
        var levels = position.Levels;
        var rates = position.Rates;
        var spent = SmallVector.Of(rates[0] * stretch.Years, rates[1] * stretch.Years);
        return new Investment(
            SmallVector.Of(step.Apply(levels[0], rates[0]), step.Apply(levels[1], rates[1])),
            position.Spends + spent,
            position.Cost + spent.Sum,
            position.Plan
        );
    }

    public bool Covers(in Position position) => true;

    public IPlan? Plan(in Position position, Horizon horizon)
    {
        if (position.Plan is FixedRates plan && position.Time < plan.Until)
        {
            return plan;
        }

        return new FixedRates(
            Attacks.Intensities(position.Excitation),
            position.Time + PlanLength.Ticks
        );
    }

    public long NextPlanTime(IPlan plan) => ((FixedRates)plan).Until;

    public bool CanFollow(IPlan plan) => plan is FixedRates;

    public SmallVector Depreciated(SmallVector levels, double years)
    {
        var kept = LevelStep.Over(years, Depreciation).Kept;
        return SmallVector.Of(kept * levels[0], kept * levels[1]);
    }

    public double BreachProbability(in Position position) => 1 / (1 + position.Level);

    private sealed record FixedRates(SmallVector Rates, long Until) : IPlan;
}
