using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>
/// For attacks too many to draw: counts them in steps of time, through each of which the policy
/// sees the step's mean intensity.
/// </summary>
internal sealed class StepByStep : IYearSampler
{
    private const int Steps = 48;
    private const int CellsPerStep = Outlook.DefaultCells / Steps;

    private readonly Comparison _comparison;
    private readonly PolicyFollower _follower;
    private readonly Step[] _steps;

    public StepByStep(Comparison comparison, SimulationOptions options)
    {
        var following = new FollowOptions { Tolerance = options.Tolerance, IsSteady = true };
        _comparison = comparison;
        _follower = new PolicyFollower(comparison.Policy, following);
        _steps = [.. Enumerable.Range(0, Steps).Select(step => StepFrom(step * CellsPerStep))];
    }

    public double Work => 2 * Steps;

    public SimulatedYear Sample(SeededRandom random, Span<double> breaches)
    {
        const int Optimal = (int)Strategy.Optimal;
        var policy = _comparison.Policy;
        var position = _comparison.Start;
        var intensity = position.Intensity;
        var openingChance = policy.Model.Breach.Probability(position.Level);
        var leftRange = false;
        Span<Chances> met = stackalloc Chances[breaches.Length];
        foreach (var step in _steps)
        {
            var drawn = step.Counts.Draw(intensity, random);
            intensity = drawn.ClosingIntensity;

            position = position with
            {
                YearsIntoPeriod = step.Time,
                Excitation = SmallVector.Of(drawn.MeanIntensity),
            };
            position = _follower.React(position);
            position = _follower.Wait(position, step.Years);

            // A drawn mean can fall below the lowest true intensity, which says nothing of the
            // range.
            var possibleMean = Math.Max(drawn.MeanIntensity, policy.Range.MinIntensity);
            leftRange |= !policy.Covers(possibleMean, position.Level);

            for (var strategy = 0; strategy < step.Chances.Length; strategy++)
            {
                met[strategy] = met[strategy].Plus(step.Chances[strategy], drawn.Attacks);
            }

            var closingChance = policy.Model.Breach.Probability(position.Level);
            var meanChance = (openingChance + closingChance) * step.MeanPerEnds;
            met[Optimal] = met[Optimal].Plus(meanChance, drawn.Attacks);
            openingChance = closingChance;
        }

        var luck = random.Uniform();
        for (var strategy = 0; strategy < breaches.Length; strategy++)
        {
            breaches[strategy] = Draws.Successes(luck, met[strategy].Sum, met[strategy].Squares);
        }

        return SimulatedYear.Of(
            met[Optimal],
            met[(int)Strategy.FixedSchedule],
            position,
            leftRange
        );
    }

    private Step StepFrom(int firstCell)
    {
        var best = _comparison[Strategy.FixedSchedule];
        var outlook = best.Outlook;
        var endCell = firstCell + CellsPerStep;
        var time = outlook.Times[firstCell];
        var years = outlook.Times[endCell] - time;

        var breach = outlook.Model.Breach;
        var ends =
            breach.Probability(best.Levels[firstCell]) + breach.Probability(best.Levels[endCell]);
        return new Step(
            time,
            years,
            new AttackCounts(outlook.Model.Attacks, outlook.ExpectedIntensity(time), years),
            [.. _comparison.Schedules.Select(schedule => MeanChance(schedule, firstCell))],
            MeanPerEnds: ends > 0 ? MeanChance(best, firstCell) / ends : 0.5
        );
    }

    /// <summary>The breach chance over one step, weighted by the attacks expected.</summary>
    private static double MeanChance(Schedule schedule, int firstCell)
    {
        var attacks = 0.0;
        var breaches = 0.0;
        for (var cell = firstCell; cell < firstCell + CellsPerStep; cell++)
        {
            foreach (var exposure in schedule.Outlook.Exposures(cell))
            {
                attacks += exposure.Attacks;
                breaches += exposure.Attacks * schedule.BreachProbability(cell, exposure);
            }
        }

        return breaches / attacks;
    }

    /// <param name="Time">When it opens.</param>
    /// <param name="Years">Its length.</param>
    /// <param name="Counts">Its attacks.</param>
    /// <param name="Chances">The mean breach chance under each schedule.</param>
    /// <param name="MeanPerEnds">
    /// The best schedule's mean chance, divided by the sum of its chances at the step's two ends.
    /// The policy's chance is taken to curve in the same way.
    /// </param>
    private sealed record Step(
        double Time,
        double Years,
        AttackCounts Counts,
        double[] Chances,
        double MeanPerEnds
    );
}
