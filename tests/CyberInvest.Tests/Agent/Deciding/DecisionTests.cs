using System.Reactive.Linq;
using CyberInvest.Agent;
using CyberInvest.Model;
using CyberInvest.Solver;
using static CyberInvest.Tests.Agent.Scenario;

namespace CyberInvest.Tests.Agent;

public class DecisionTests
{
    private static readonly AttackProcess Attacks = InvestmentModel.Standard.Attacks;

    [Theory]
    [InlineData("standard", 0.05)]
    [InlineData("standard", 11)]
    [InlineData("near-critical", 0.7)]
    public void How_often_ticks_come_changes_neither_the_level_nor_the_alerts(
        string model,
        double days
    )
    {
        var policy = Solved.Reference(model);
        var attacks = Simulated(policy.Model.Attacks, 2.5, seed: 3).ToList();
        var ticks = Enumerable
            .Range(1, (int)((attacks[^1].Time - Start).TotalDays / days))
            .Select(i => Tick(i * days));
        var plain = NewState(policy: policy).Run(attacks);
        var ticked = NewState(policy: policy)
            .Run(attacks.Concat(ticks).OrderBy(input => input.Time));

        Assert.Equal(attacks.Count, plain.Of(Cause.Attack).Count);
        Assert.Equal(attacks.Count, ticked.Of(Cause.Attack).Count);
        Assert.NotEmpty(ticked.Of(Cause.Tick));
        Assert.All(plain.Of(Cause.Attack).Zip(ticked.Of(Cause.Attack)), pair =>
        {
            Near.Relative(pair.First.Intensity, pair.Second.Intensity, 1e-10);
            Near.Relative(pair.First.Level, pair.Second.Level, 1e-5);
            Near.Relative(pair.First.Spend, pair.Second.Spend, 1e-5);
        });
        Assert.NotEmpty(plain.Of(AlertKind.Cluster));
        Assert.Equal(
            plain.Of(AlertKind.Cluster).Select(alert => alert.Id),
            ticked.Of(AlertKind.Cluster).Select(alert => alert.Id)
        );
        Assert.All(plain.Of(AlertKind.Cluster).Zip(ticked.Of(AlertKind.Cluster)), pair =>
            Assert.Equal(pair.First.Time, pair.Second.Time, TimeSpan.FromMilliseconds(1))
        );
    }

    [Fact]
    public void With_dense_attacks_the_short_cut_gives_the_level_of_a_plain_fine_integration()
    {
        var policy = Solved.Reference("siem-scale");
        var attacks = policy.Model.Attacks;
        var times = AttackSampler.Times(policy.Model.Attacks, 0.1, 5).ToList();
        var level = 0.0;
        var intensity = attacks.Initial;
        var now = 0.0;
        foreach (var time in times)
        {
            var step = (time - now) / 20;
            for (var i = 0; i < 20; i++)
            {
                var middleIntensity = attacks.Decayed(intensity, (i + 0.5) * step);
                var rate = policy.Rate(now + (i * step), middleIntensity, level);
                level += step * (rate - (0.2 * level));
            }

            intensity = attacks.Decayed(intensity, time - now) + attacks.Jump;
            now = time;
        }

        Near.Relative(
            level,
            NewState(policy: policy).Run(Simulated(attacks, 0.1, 5)).Of(Cause.Attack)[^1].Level,
            1e-5
        );
    }

    [Fact]
    public void A_late_attack_gives_the_exact_intensity_and_leaves_the_past_alone()
    {
        var agentState = NewState();
        var late = agentState.Run(Attack(10), Attack(30), Attack(20)).Of(Cause.Attack);
        var inOrder = NewState().Run(Attack(10), Attack(20), Attack(30)).Of(Cause.Attack);

        Assert.Equal(inOrder[2].Intensity, late[2].Intensity, 1e-10);
        Assert.Equal(
            (late[1].Time, late[1].Level, late[1].Spend),
            (late[2].Time, late[2].Level, late[2].Spend)
        );
        Assert.Equal(1, agentState.Summary().Late);
    }

    [Fact]
    public void Tied_attacks_each_add_a_jump_and_have_ids_of_their_own()
    {
        var agentState = NewState();
        var tied = agentState.Run(Attack(0), Attack(0), Attack(0)).Of(Cause.Attack);

        Assert.Equal([36, 45, 54], tied.Select(recommendation => recommendation.Intensity));
        Assert.Equal(3, tied.Select(recommendation => recommendation.Id).Distinct().Count());
        Assert.Equal(0, agentState.Summary().Late);
    }

    [Fact]
    public void The_same_entity_and_id_twice_counts_once()
    {
        var agentState = NewState();
        agentState.Run(Attack(1, "a", "x"), Attack(2, "a", "x"), Attack(2, "b", "x"));

        Assert.Equal((2, 1), (agentState.Counts.Attacks, agentState.Counts.Duplicates));
    }

    [Fact]
    public void Entities_together_end_as_they_would_alone_in_whatever_order_they_come()
    {
        var streams = Enumerable
            .Range(0, 20)
            .Select(i => Simulated(Attacks, 1.5, (ulong)i, $"e{i:00}").ToList())
            .ToList();
        var merged = NewState(new());
        var halved = NewState(new());
        merged.Run(streams.SelectMany(stream => stream).OrderBy(input => input.Time));
        halved.Run(
            streams
                .SelectMany(stream => stream.Take(20))
                .Concat(streams.SelectMany(stream => stream.Skip(20)))
        );
        var alone = NewState(new());
        alone.Run(streams[7]);

        Assert.Equal(merged.Summary().Entities, halved.Summary().Entities);
        Assert.Equal(alone.Summary().Entities[0], merged.Summary().Entities[7]);
    }

    [Fact]
    public void A_fixed_horizon_tails_off_and_restarts_while_a_rolling_one_keeps_spending()
    {
        AgentInput[] inputs = [Attack(1), Tick(360), Tick(370)];
        var fixedRun = NewState().Run(inputs);
        var rolling = NewState(new() { Start = Start, Horizon = HorizonMode.Rolling }).Run(inputs);
        var period = Assert.Single(fixedRun.Of(Cause.Period));
        var late = rolling.Of(Cause.Tick)[0];

        Assert.Equal(0, fixedRun.Of(Cause.Tick)[0].Rate);
        Assert.Equal(Start.AddDays(365.25), period.Time);
        Assert.Equal(Solved.Standard.Rate(0, period.Intensity, period.Level), period.Rate);
        Assert.Empty(rolling.Of(Cause.Period));
        Assert.Equal(Solved.Standard.Rate(0, late.Intensity, late.Level), late.Rate);
        Assert.True(late.Rate > 5);
    }

    [Fact]
    public void Reported_spend_alone_raises_the_level_and_a_late_report_has_already_worn()
    {
        var outputs = NewState(new() { Start = Start, Spend = SpendMode.Reported })
            .Run(Attack(5), Spend(10, 8), Attack(100), Spend(50, 2));

        Assert.Equal(0, outputs.Of(Cause.Attack)[0].Level);
        Assert.Equal(
            (8 * Math.Exp(-0.2 * 90 / 365.25)) + (2 * Math.Exp(-0.2 * 50 / 365.25)),
            outputs.Of(Cause.Spend)[1].Level,
            1e-9
        );
        Assert.Equal(10, outputs.Of(Cause.Spend)[1].Spend);
    }

    [Fact]
    public void Records_that_cannot_count_are_set_aside_with_the_reason()
    {
        var agentState = NewState();
        var reasons = new List<string?>();
        AgentInput[] inputs = [Attack(-1), Spend(3, 5)];

        var outputs = inputs
            .ToObservable()
            .Decide(agentState, reading => reasons.Add(reading.Reason));

        Assert.Empty(outputs.ToEnumerable());
        Assert.Equal(
            ["it is dated before Start", "spend records count only with Spend reported"],
            reasons
        );
        Assert.Equal(2, agentState.Counts.Ignored);
    }

    [Fact]
    public void Beyond_the_range_the_edge_rate_is_used_and_flagged()
    {
        var burst = NewState().Run(Enumerable.Repeat(Attack(0), 60)).Of(Cause.Attack);

        Assert.False(burst[5].OutOfRange);
        Assert.True(burst[^1].OutOfRange);
        Assert.Equal(
            Solved.Standard.Rate(0, Solved.Standard.Range.MaxIntensity, 0),
            burst[^1].Rate
        );
    }

    [Fact]
    public void Ticks_leave_the_summary_as_of_the_last_record()
    {
        var agentState = NewState();
        agentState.Run(Attack(3));
        var before = agentState.Summary().Entities;

        Assert.Single(agentState.Run(Tick(20), Tick(20.0001)).Of(Cause.Tick));
        Assert.Equal(before, agentState.Summary().Entities);
    }

    [Fact]
    public void A_new_policy_keeps_the_level_and_reweighs_recent_attacks()
    {
        var agentState = NewState();
        var before = agentState.Run(Attack(50), Attack(50)).Of(Cause.Attack)[^1];
        agentState.UsePolicy(Solved.Reference("near-critical"));
        var after = agentState.Latest("default")!.Value;

        Assert.Equal((before.Level, 10 + (2 * 49.4)), (after.Level, after.Intensity));
        var dollars = HjbSolver.Solve(
            InvestmentModel.Standard with
            {
                Economics = InvestmentModel.Standard.Economics with { Unit = "$" },
            }
        );
        Assert.Contains(
            "in k$",
            Assert.Throws<InvalidDataException>(() => agentState.UsePolicy(dollars)).Message
        );
        Assert.Same(Solved.Reference("near-critical"), agentState.Policy);
    }

    [Fact]
    public void A_step_is_pure_and_allocates_nothing()
    {
        var decider = new Decider(Solved.Standard, new());
        var outputs = new List<AgentOutput>(16);
        var state = decider.Begin("e", Start.UtcTicks);
        var attack = new EntityEvent(Cause.Attack, Start.AddDays(4).UtcTicks);
        var first = decider.Step(state, attack, outputs);
        var allocated = GC.GetAllocatedBytesForCurrentThread();
        var second = decider.Step(state, attack, outputs);

        Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal((first, outputs[0]), (second, outputs[1]));
    }
}
