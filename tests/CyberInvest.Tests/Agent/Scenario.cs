using System.Reactive.Linq;
using CyberInvest.Agent;
using CyberInvest.Events;
using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Tests.Agent;

/// <summary>Inputs dated in days from a fixed start, pushed through the real pipeline.</summary>
internal static class Scenario
{
    public static readonly DateTimeOffset Start = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static AgentInput Attack(double day, string entity = "default", string? id = null) =>
        AgentInput.Of(new(ReadingKind.Attack, new(Start.AddDays(day), entity) { Id = id }));

    public static AgentInput Spend(double day, double amount) =>
        AgentInput.Of(new(ReadingKind.Spend, new(Start.AddDays(day))) { Amount = amount });

    public static AgentInput Tick(double day) => AgentInput.Tick(Start.AddDays(day));

    public static IEnumerable<AgentInput> Simulated(
        AttackProcess attacks,
        double years,
        ulong seed,
        string entity = "default"
    ) =>
        AttackSampler.Times(attacks, years, seed).Select(time => Attack(time * Years.Days, entity));

    public static AgentState NewState(AgentOptions? options = null, Policy? policy = null) =>
        new(policy ?? Solved.Standard, options ?? new() { Start = Start });

    public static List<AgentOutput> Run(
        this AgentState agentState,
        params IEnumerable<AgentInput> inputs
    )
    {
        List<AgentOutput> outputs = [];
        inputs.ToObservable().Decide(agentState).Subscribe(outputs.Add);
        return outputs;
    }

    public static List<Recommendation> Of(this List<AgentOutput> outputs, Cause cause) =>
        [
            .. outputs
                .Select(output => output.Recommendation)
                .OfType<Recommendation>()
                .Where(recommendation => recommendation.Cause == cause),
        ];

    public static List<Alert> Of(this List<AgentOutput> outputs, AlertKind kind) =>
        [
            .. outputs
                .Select(output => output.Alert)
                .OfType<Alert>()
                .Where(alert => alert.Kind == kind),
        ];
}
