using System.Diagnostics;
using System.Reactive.Subjects;
using CyberInvest.Agent;
using CyberInvest.Benchmarks.Measuring;
using CyberInvest.Events;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Benchmarks;

/// <summary>
/// What entities cost while nothing happens to them: a day of ticks, one a second, in virtual time.
/// </summary>
internal static class IdleSuite
{
    private const int Ticks = 86_400;

    public static void Run(TextWriter output)
    {
        var policy = HjbSolver.Solve(InvestmentModel.Standard);
        var table = new MarkdownTable(output, "idle entities", "bytes each", "share of one core");
        foreach (var entities in new[] { 10_000, 100_000 })
        {
            var before = GC.GetTotalMemory(forceFullCollection: true);
            var agentState = new AgentState(policy, new AgentOptions());
            using var inputs = new Subject<AgentInput>();
            using var deciding = inputs.Decide(agentState).Subscribe();
            for (var i = 0; i < entities; i++)
            {
                var attack = new Attack(Inputs.Start, $"tenant-{i}");
                inputs.OnNext(AgentInput.Of(new Reading(ReadingKind.Attack, attack)));
            }

            var bytes = GC.GetTotalMemory(forceFullCollection: true) - before;
            var started = Stopwatch.GetTimestamp();
            for (var second = 1; second <= Ticks; second++)
            {
                inputs.OnNext(AgentInput.Tick(Inputs.Start.AddSeconds(second)));
            }

            var shareOfCore = Stopwatch.GetElapsedTime(started).TotalSeconds / Ticks;
            table.Add($"{entities:N0}", $"{bytes / entities}", $"{shareOfCore:0.0000%}");
        }
    }
}
