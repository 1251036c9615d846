using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>
/// Draws every attack, and tries it against all the strategies with one throw of the dice.
/// </summary>
internal sealed class AttackByAttack : IYearSampler
{
    private readonly Comparison _comparison;
    private readonly PolicyPath _path;
    private readonly NearestNodePath? _nearest;
    private readonly double[] _times;

    // The breach chance at each cell's edge, with a lane for each schedule.
    private readonly Vector256<float>[] _chances;

    public AttackByAttack(Comparison comparison, double tolerance, bool nearestNode = false)
    {
        var (attacks, breach, economics) = comparison.Policy.Model;
        _comparison = comparison;
        _path = new(comparison.Policy, tolerance);
        _times = comparison[Strategy.None].Outlook.Times;
        _nearest = nearestNode ? new(comparison.Policy) : null;
        _chances = new Vector256<float>[_times.Length];
        foreach (var (lane, schedule) in comparison.Schedules.Index())
        {
            for (var edge = 0; edge < _times.Length; edge++)
            {
                _chances[edge] = _chances[edge]
                    .WithElement(lane, (float)breach.Probability(schedule.Levels[edge]));
            }
        }

        Work =
            attacks.ExpectedAttacks(comparison.Start.Intensity, economics.HorizonYears)
            + (nearestNode ? NearestNodePath.Steps / 8 : 16);
    }

    public double Work { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SimulatedYear Sample(SeededRandom random, Span<double> breaches)
    {
        var policy = _comparison.Policy;
        var (attacks, breach, economics) = policy.Model;
        var time = 0.0;
        var intensity = _comparison.Start.Intensity;
        var holding = new Holding(_comparison.Start.Level);
        var underPolicy = default(Chances);
        var underSchedule = default(Chances);
        var held = default(HeldRate);
        var counts = Vector256<int>.Zero;
        var cell = 0;
        var leftRange = false;
        while (true)
        {
            var wait = AttackSampler.NextWait(attacks, intensity, random);
            var years = Math.Min(wait, economics.HorizonYears - time);
            holding = _nearest?.Follow(holding, ref held, time, intensity, years)
                ?? _path.Follow(
                    holding,
                    time,
                    intensity,
                    _path.Rate(time, intensity, holding.Level),
                    years
                );
            if ((time += wait) >= economics.HorizonYears)
            {
                break;
            }

            intensity = attacks.Decayed(intensity, wait) + attacks.Jump;
            leftRange |= !policy.Covers(intensity, holding.Level);
            while (time > _times[cell + 1])
            {
                cell++;
            }

            var share = (float)((time - _times[cell]) / (_times[cell + 1] - _times[cell]));
            var chance = breach.Probability(holding.Level);
            var chances = (
                _chances[cell] + ((_chances[cell + 1] - _chances[cell]) * share)
            ).WithElement((int)Strategy.Optimal, (float)chance);
            counts -= Vector256
                .LessThan(Vector256.Create((float)random.Uniform()), chances)
                .AsInt32();
            underPolicy = underPolicy.Plus(chance);
            underSchedule = underSchedule.Plus(chances[(int)Strategy.FixedSchedule]);
        }

        for (var strategy = 0; strategy < breaches.Length; strategy++)
        {
            breaches[strategy] = counts[strategy];
        }

        return new(underPolicy, underSchedule, holding, leftRange);
    }
}
