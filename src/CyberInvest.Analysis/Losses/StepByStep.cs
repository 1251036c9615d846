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
    private readonly PolicyPath _path;
    private readonly Step[] _steps;

    public StepByStep(Comparison comparison, double tolerance)
    {
        var policy = comparison.Policy;
        var steady = policy.Model with
        {
            Attacks = policy.Model.Attacks with { Decay = double.Epsilon, Jump = 0 },
        };
        _comparison = comparison;
        _path = new(
            new(steady, policy.Table, policy.Range, policy.Scheme, policy.Error),
            tolerance
        );
        _steps = [.. Enumerable.Range(0, Steps).Select(step => Describe(step * CellsPerStep))];
    }

    public double Work => 2 * Steps;

    public SimulatedYear Sample(SeededRandom random, Span<double> breaches)
    {
        var policy = _comparison.Policy;
        var breach = _comparison.Policy.Model.Breach;
        var intensity = _comparison.Start.Intensity;
        var holding = new Holding(_comparison.Start.Level);
        var leftRange = false;
        Span<Chances> met = stackalloc Chances[breaches.Length];
        var opening = breach.Probability(holding.Level);
        foreach (var step in _steps)
        {
            (var attacks, var mean, intensity) = step.Counts.Draw(intensity, random);
            holding = _path.Follow(
                holding,
                step.Time,
                mean,
                _path.Rate(step.Time, mean, holding.Level),
                step.Years
            );
            leftRange |= !policy.Covers(Math.Max(mean, policy.Range.MinIntensity), holding.Level);
            for (var strategy = 0; strategy < step.Chances.Length; strategy++)
            {
                met[strategy] = met[strategy].Plus(step.Chances[strategy], attacks);
            }

            var closing = breach.Probability(holding.Level);
            met[^1] = met[^1].Plus((opening + closing) * step.MeanPerEnds, attacks);
            opening = closing;
        }

        var luck = random.Uniform();
        for (var strategy = 0; strategy < breaches.Length; strategy++)
        {
            breaches[strategy] = Draws.Successes(luck, met[strategy].Sum, met[strategy].Squares);
        }

        return new(met[^1], met[(int)Strategy.FixedSchedule], holding, leftRange);
    }

    private Step Describe(int first)
    {
        var best = _comparison[Strategy.FixedSchedule];
        var (outlook, (attacks, breach, _)) = (best.Outlook, best.Outlook.Model);
        var time = outlook.Times[first];
        var years = outlook.Times[first + CellsPerStep] - outlook.Times[first];
        var points = Enumerable
            .Range(first, CellsPerStep)
            .SelectMany(cell => outlook.Exposures(cell).ToArray(), (cell, at) => (cell, at))
            .ToList();
        double MeanChance(Schedule schedule) =>
            points.Sum(p =>
                p.at.Attacks
                * breach.Probability(
                    p.at.Carry.Level(schedule.Levels[p.cell], schedule.Rates[p.cell])
                )
            ) / points.Sum(p => p.at.Attacks);
        var ends =
            breach.Probability(best.Levels[first])
            + breach.Probability(best.Levels[first + CellsPerStep]);
        return new(
            time,
            years,
            new(attacks, attacks.ExpectedIntensity(outlook.Intensity, time), years),
            [.. _comparison.Schedules.Select(MeanChance)],
            ends > 0 ? MeanChance(best) / ends : 0.5
        );
    }

    /// <param name="Time">When it opens.</param>
    /// <param name="Years">Its length.</param>
    /// <param name="Counts">Its attacks.</param>
    /// <param name="Chances">The mean breach chance under each schedule.</param>
    /// <param name="MeanPerEnds">
    /// The best schedule's mean chance over the sum of those at its ends. The policy's bends the
    /// same way.
    /// </param>
    private sealed record Step(
        double Time,
        double Years,
        AttackCounts Counts,
        double[] Chances,
        double MeanPerEnds
    );
}
