using CyberInvest.Agent;
using CyberInvest.Model;
using CyberInvest.Tests.Solver;

namespace CyberInvest.Tests.Agent;

/// <summary>
/// The decision step under a policy that plans, with several threats and controls.
/// </summary>
public class PlanningPolicyTests
{
    private static readonly MonthlyPlanner Planner = new();
    private static readonly Decider Decider = new(Planner, new AgentOptions());
    private static readonly EntityState Fresh = Decider.Begin("e", time: 0);

    private static readonly List<EntityEvent> Attacks =
    [
        .. AttackSampler
            .Attacks(Planner.Attacks, years: 2.5, seed: 1)
            .Select(attack => new EntityEvent(Cause.Attack, Utc.After(0, attack.Years))
            {
                Threat = attack.Threat,
            }),
    ];

    [Fact]
    public void Ticks_change_neither_the_rates_nor_the_levels()
    {
        var ticks = Enumerable
            .Range(1, 100)
            .Select(week => new EntityEvent(Cause.Tick, week * 7 * TimeSpan.TicksPerDay));

        var plain = Run(Fresh, Attacks).Position;
        var ticked = Run(
            Fresh,
            Attacks.Concat(ticks).OrderBy(entityEvent => entityEvent.Time)
        ).Position;

        Assert.Equal(plain.Time, ticked.Time);
        for (var control = 0; control < 2; control++)
        {
            Near.Relative(plain.Rates[control], ticked.Rates[control], 1e-12);
            Near.Relative(plain.Levels[control], ticked.Levels[control], 1e-12);
        }
    }

    [Fact]
    public void A_copy_of_the_state_is_a_snapshot_from_which_a_restart_goes_on_exactly()
    {
        var snapshot = Run(Fresh, Attacks[..50]);
        var uninterrupted = Run(snapshot, Attacks[50..]);

        var restarted = Run(Decider.Adopt(snapshot, Planner.Attacks), Attacks[50..]);

        Assert.Equal(Run(Fresh, Attacks[..50]), snapshot);
        Assert.Equal(uninterrupted, restarted);
    }

    [Fact]
    public void The_end_of_the_plan_is_the_next_change() =>
        Assert.Equal(
            MonthlyPlanner.PlanLength.Ticks,
            Decider.NextChange(Fresh, by: 40 * TimeSpan.TicksPerDay)
        );

    [Fact]
    public void Silence_is_judged_on_all_threats_together()
    {
        List<AgentOutput> outputs = [];

        Decider.Step(Fresh, new EntityEvent(Cause.Tick, 200 * TimeSpan.TicksPerDay), outputs);

        var alert = Assert.Single(outputs.Select(output => output.Alert).OfType<Alert>());
        var yearsToLimit = Math.Log(Planner.Attacks.LongRunMean / 0.1) / (20 + 10);
        Assert.Equal(AlertKind.Silence, alert.Kind);
        Near.Relative(yearsToLimit, Utc.YearsBetween(0, alert.Time.UtcTicks), 1e-9);
    }

    [Fact]
    public void A_policy_with_other_controls_cannot_take_the_state_over()
    {
        var table = new Decider(Solved.Standard, new AgentOptions());

        var refusal = Assert.Throws<InvalidDataException>(() =>
            table.Adopt(Fresh, Planner.Attacks)
        );

        Assert.Contains("other controls", refusal.Message, StringComparison.Ordinal);
    }

    private static EntityState Run(EntityState state, IEnumerable<EntityEvent> entityEvents) =>
        entityEvents.Aggregate(state, (before, entityEvent) =>
            Decider.Step(before, entityEvent, outputs: [])
        );
}
