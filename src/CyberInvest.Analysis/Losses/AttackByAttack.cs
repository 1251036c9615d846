using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Analysis;

/// <summary>
/// Draws every attack, and tries it against all the strategies with one random number.
/// </summary>
internal sealed class AttackByAttack : IYearSampler
{
    // The steps that a horizon takes even with no attack. Eight of the paper's cost as much as one.
    private const int QuietWork = 16;
    private const int QuietNearestNodeWork = NearestNodePolicy.Steps / 8;

    private readonly IPolicy _policy;
    private readonly PolicyFollower _follower;
    private readonly Position _start;
    private readonly double[] _times;

    // The breach chance at each cell's edge, with a lane for each schedule.
    private readonly Vector256<float>[] _chancesAtEdges;

    public AttackByAttack(Comparison comparison, SimulationOptions options)
    {
        _policy = options.NearestNode
            ? new NearestNodePolicy(comparison.Policy)
            : comparison.Policy;
        _follower = new PolicyFollower(
            _policy,
            new FollowOptions { Tolerance = options.Tolerance }
        );
        _start = _follower.React(comparison.Start);
        _times = comparison[Strategy.None].Outlook.Times;
        _chancesAtEdges = ChancesAtEdges(comparison, _times.Length);

        var quietWork = options.NearestNode ? QuietNearestNodeWork : QuietWork;
        Work = comparison.ExpectedAttacks + quietWork;
    }

    public double Work { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SimulatedYear Sample(SeededRandom random, Span<double> breaches)
    {
        var attacks = _policy.Attacks;
        var horizon = _policy.HorizonYears;
        var position = _start;
        var time = 0.0;
        var cell = 0;

        var underPolicy = default(Chances);
        var underSchedule = default(Chances);
        var breachCounts = Vector256<int>.Zero;
        var leftRange = false;
        while (true)
        {
            var next = AttackSampler.Next(attacks, position.Excitation, random);
            position = _follower.Wait(position, Math.Min(next.Years, horizon - time));
            time += next.Years;
            if (time >= horizon)
            {
                break;
            }

            position = _follower.AfterAttack(position, next.Threat);
            leftRange |= !_policy.Covers(position);
            while (time > _times[cell + 1])
            {
                cell++;
            }

            var chance = _policy.BreachProbability(position);
            var chances = ChancesAt(cell, time).WithElement((int)Strategy.Optimal, (float)chance);
            underPolicy = underPolicy.Plus(chance);
            underSchedule = underSchedule.Plus(chances[(int)Strategy.FixedSchedule]);

            // A lane in which the comparison holds is −1.
            var luck = Vector256.Create((float)random.Uniform());
            breachCounts -= Vector256.LessThan(luck, chances).AsInt32();
        }

        for (var strategy = 0; strategy < breaches.Length; strategy++)
        {
            breaches[strategy] = breachCounts[strategy];
        }

        return SimulatedYear.Of(underPolicy, underSchedule, position, leftRange);
    }

    private static Vector256<float>[] ChancesAtEdges(Comparison comparison, int edges)
    {
        var breach = comparison.Policy.Model.Breach;
        var chances = new Vector256<float>[edges];
        foreach (var (lane, schedule) in comparison.Schedules.Index())
        {
            for (var edge = 0; edge < edges; edge++)
            {
                var chance = (float)breach.Probability(schedule.Levels[edge]);
                chances[edge] = chances[edge].WithElement(lane, chance);
            }
        }

        return chances;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> ChancesAt(int cell, double time)
    {
        var share = (float)((time - _times[cell]) / (_times[cell + 1] - _times[cell]));
        var opening = _chancesAtEdges[cell];
        return opening + ((_chancesAtEdges[cell + 1] - opening) * share);
    }
}
