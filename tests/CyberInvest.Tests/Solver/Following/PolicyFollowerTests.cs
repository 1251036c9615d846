using CyberInvest.Model;
using CyberInvest.Solver;

namespace CyberInvest.Tests.Solver;

public class PolicyFollowerTests
{
    private static readonly MonthlyPlanner Planner = new();
    private static readonly PolicyFollower Follower = new(Planner, new FollowOptions());

    [Fact]
    public void A_plan_holds_through_an_attack_and_is_replaced_at_its_exact_time()
    {
        var attacked = Follower.AfterAttack(
            Follower.AdvanceTo(Follower.Begin(start: 0), Day(10)),
            threat: 0
        );

        var later = Follower.AdvanceTo(attacked, Day(45));

        var phishingOnDay30 = 20 + (6 * Math.Exp(-15 * 20 / Years.Days));
        var loginsOnDay30 = 10 + (4 * Math.Exp(-12 * 20 / Years.Days));
        Assert.Equal(SmallVector.Of(20, 10), attacked.Rates);
        Assert.Equal(Day(30), Follower.NextPlanTime(attacked));
        Assert.Equal(Day(60), Follower.NextPlanTime(later));
        Near.Relative(phishingOnDay30, later.Rates[0], 1e-12);
        Near.Relative(((10 * 30) + (loginsOnDay30 * 15)) / Years.Days, later.Spends[1], 1e-12);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_simulation_that_waits_ends_where_the_agents_clock_leads(bool usesTable)
    {
        IPolicy policy = usesTable ? Solved.Standard : Planner;
        var follower = new PolicyFollower(policy, new FollowOptions());
        var waited = follower.Begin(start: 0);
        var advanced = waited;
        var time = 0.0;

        foreach (var attack in AttackSampler.Attacks(policy.Attacks, years: 2.5, seed: 1))
        {
            waited = follower.Wait(waited, attack.Years - time);
            waited = follower.AfterAttack(waited, attack.Threat);
            advanced = follower.AdvanceTo(advanced, Years.ToSpan(attack.Years).Ticks);
            advanced = follower.AfterAttack(advanced, attack.Threat);
            time = attack.Years;
        }

        Assert.Equal(time - 2, waited.YearsIntoPeriod, 1e-9);
        Near.Relative(advanced.Intensity, waited.Intensity, 1e-9);
        Near.Relative(advanced.Level, waited.Level, 1e-9);
        Near.Relative(advanced.Cost, waited.Cost, 1e-9);
    }

    [Fact]
    public void Resuming_keeps_the_policys_own_plan_and_makes_one_where_there_is_none()
    {
        var attacked = Follower.AfterAttack(Follower.Begin(start: 0), threat: 0);

        Assert.Equal(attacked, Follower.Resume(attacked));
        Assert.Equal(SmallVector.Of(26, 14), Follower.Resume(attacked with { Plan = null }).Rates);
    }

    [Fact]
    public void Reported_spend_raises_its_own_control_and_advice_raises_none()
    {
        var follower = new PolicyFollower(Planner, new FollowOptions { IsSpendReported = true });
        var afterYear = follower.AdvanceTo(follower.Begin(start: 0), Day(Years.Days));

        var position = follower.AfterSpend(afterYear, control: 1, amount: 10, age: 0.5);

        Assert.Equal(SmallVector.Of(0, 10), position.Spends);
        Near.Relative(Math.Exp(-0.2), position.Levels[0], 1e-12);
        Near.Relative((2 * Math.Exp(-0.2)) + (10 * Math.Exp(-0.1)), position.Levels[1], 1e-12);
    }

    private static long Day(double day) => TimeSpan.FromDays(day).Ticks;
}
