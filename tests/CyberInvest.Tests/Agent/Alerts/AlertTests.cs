using CyberInvest.Agent;
using CyberInvest.Model;
using CyberInvest.Solver;
using static CyberInvest.Tests.Agent.Scenario;

namespace CyberInvest.Tests.Agent;

public class AlertTests
{
    private static readonly AttackProcess Standard = InvestmentModel.Standard.Attacks;

    [Fact]
    public void The_intensity_law_gives_the_converged_alert_rates()
    {
        var law = new IntensityLaw(Standard);

        Assert.Equal(1.7, law.ClimbsPerYear(90), 0.05);
        Assert.Equal(0.41, law.ClimbsPerYear(120), 0.02);
        Near.Relative(60.77, law.Quantile(1 - 0.57), 0.01);
    }

    [Theory]
    [InlineData(27, 15, 9, 2000)]
    [InlineData(10, 52, 49.4, 2000)]
    [InlineData(20_000, 8766, 6136, 40)]
    [InlineData(300, 1e7, 5e6, 200)]
    [InlineData(20_000, 40, 10, 100)]
    public void Simulated_years_climb_to_the_threshold_as_often_as_predicted(
        double baseline,
        double decay,
        double jump,
        double years
    )
    {
        var attacks = new AttackProcess(baseline, decay, jump);
        var watch = new ClusterWatch(HawkesProcess.Of(attacks), new());
        var intensity = baseline;
        var last = 0.0;
        var open = false;
        var opened = 0;
        foreach (var time in AttackSampler.Times(attacks, years, 1))
        {
            intensity = attacks.Decayed(intensity, time - last);
            open &= intensity > attacks.LongRunMean;
            intensity += jump;
            last = time;
            if (!open && intensity >= watch.Threshold)
            {
                open = true;
                opened++;
            }
        }

        Assert.InRange(watch.TimesPerYear, 0.1, 12);
        Assert.Equal(watch.TimesPerYear * years, opened, 3 * Math.Sqrt(opened));
    }

    [Theory]
    [InlineData(5e6, 6, 3)]
    [InlineData(5e6, 1e7, 9.999e6)]
    [InlineData(0.1, 1e7, 1)]
    [InlineData(27, 15, 14.99999)]
    [InlineData(27, 15, 1e-9)]
    public void The_threshold_is_above_the_mean_at_any_scale(
        double baseline,
        double decay,
        double jump
    )
    {
        var attacks = new AttackProcess(baseline, decay, jump);
        var watch = new ClusterWatch(HawkesProcess.Of(attacks), new() { AlertPercentile = 0 });

        Assert.InRange(watch.Threshold!.Value, Math.BitIncrement(attacks.LongRunMean), 1e15);
        Assert.InRange(watch.TimesPerYear, 0, 12);
    }

    [Fact]
    public void A_cluster_opens_once_and_closes_when_the_intensity_is_back_at_its_mean()
    {
        var outputs = NewState()
            .Run([.. Enumerable.Range(0, 12).Select(i => Attack(10 + (i * 0.1))), Tick(50)]);
        var alerts = outputs.Of(AlertKind.Cluster);

        Assert.Equal([AlertState.Opened, AlertState.Closed], alerts.Select(alert => alert.State));
        Assert.Equal(alerts[0].Id, alerts[1].Id);
        Assert.Equal(67.5, alerts[1].Intensity, 1e-6);
        Assert.Equal(8, alerts[1].Attacks);
        Assert.Equal(
            alerts[0].Time,
            outputs.Of(Cause.Attack).First(recommendation => recommendation.InCluster).Time
        );
        Assert.True(alerts[0].Rate > alerts[0].RateBefore);
    }

    [Fact]
    public void The_end_of_history_closes_the_clusters_that_had_died_down()
    {
        var outputs = NewState()
            .Run([
                .. Enumerable.Repeat(Attack(1, "early"), 9),
                .. Enumerable.Repeat(Attack(99, "late"), 9),
                AgentInput.End,
            ]);

        Assert.Equal(
            "early",
            Assert
                .Single(outputs.Of(AlertKind.Cluster), alert => alert.State == AlertState.Closed)
                .Entity
        );
    }

    [Fact]
    public void A_model_without_clusters_has_no_cluster_alerts() =>
        Assert.Empty(
            NewState(policy: Solved.Reference("poisson"))
                .Run(Enumerable.Repeat(Attack(1), 50))
                .Of(AlertKind.Cluster)
        );

    [Fact]
    public void A_dead_feed_opens_a_silence_alert_which_the_next_attack_closes()
    {
        var agentState = NewState();
        agentState.Run(Attack(1));

        Assert.Empty(agentState.Run(Tick(70)).Of(AlertKind.Silence));
        var opened = Assert.Single(agentState.Run(Tick(100), Tick(200)).Of(AlertKind.Silence));
        Assert.Equal(Math.Log(67.5 / 0.1), opened.ExpectedAttacks, 1e-6);
        Assert.Equal([opened], agentState.OpenAlerts);
        Assert.Equal(
            (opened.Id, AlertState.Closed),
            agentState
                .Run(Attack(201))
                .Of(AlertKind.Silence)
                .Select(alert => (alert.Id, alert.State))
                .Single()
        );
    }

    [Fact]
    public void A_feed_that_never_speaks_is_silent_too_without_becoming_an_entity()
    {
        var agentState = NewState(new());

        Assert.Equal(
            AlertKind.Silence,
            Assert.Single(agentState.Run(Tick(0), Tick(100))).Alert?.Kind
        );
        Assert.Equal(
            AlertState.Closed,
            Assert.Single(agentState.Run(Attack(101, "a")).Of(AlertKind.Silence)).State
        );
        Assert.Equal("a", Assert.Single(agentState.Summary().Entities).Entity);
    }

    [Theory]
    [InlineData("standard", 1000)]
    [InlineData("poisson", 1000)]
    [InlineData("near-critical", 400)]
    [InlineData("siem-scale", 5)]
    public void While_the_model_holds_drift_alerts_are_rarer_than_promised_and_silences_about_as_rare(
        string model,
        double years
    )
    {
        var policy = Solved.Reference(model);
        var outputs = NewState(new() { Spend = SpendMode.Reported }, policy)
            .Run(Simulated(policy.Model.Attacks, years, 11));

        int Opened(AlertKind kind) =>
            outputs.Of(kind).Count(alert => alert.State == AlertState.Opened);

        // Silences come at just the promised rate, so their count is Poisson around it.
        var promised = 0.1 * years;
        Assert.InRange(Opened(AlertKind.Drift), 0, promised);
        Assert.Equal(promised, Opened(AlertKind.Silence), Math.Sqrt(promised));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(1 / 3.0)]
    public void A_changed_attack_rate_opens_a_drift_alert_which_closes_when_it_is_back(
        double factor
    )
    {
        var policy = Solved.Reference("siem-scale");
        var attacks = policy.Model.Attacks;
        var back = AttackSampler
            .Times(attacks, 0.6, 2)
            .Select(time => Attack((0.3 + time) * Years.Days));
        var alerts = NewState(policy: policy)
            .Run(
                Simulated(attacks with { Baseline = attacks.Baseline * factor }, 0.3, 1)
                    .Concat(back)
            )
            .Of(AlertKind.Drift);

        Assert.Equal([AlertState.Opened, AlertState.Closed], alerts.Select(alert => alert.State));
        Near.Relative(factor, alerts[0].Attacks / alerts[0].ExpectedAttacks, 0.2);
    }

    [Fact]
    public void A_daily_rhythm_on_a_busy_feed_is_not_drift()
    {
        var policy = HjbSolver.Solve(
            (InvestmentModel.Standard with { Attacks = new(50_000, 1, 0) }).WithAnnualLoss(400)
        );
        var random = new SeededRandom(4);
        var attacks = AttackSampler
            .Times(new(100_000, 1, 0), 0.5, 4)
            .Select(time => time * Years.Days)
            .Where(day => 2 * random.Uniform() < 1 + (0.8 * Math.Sin(2 * Math.PI * day)));

        Assert.Empty(
            NewState(policy: policy).Run(attacks.Select(day => Attack(day))).Of(AlertKind.Drift)
        );
    }

    [Fact]
    public void A_restored_state_goes_on_exactly_as_the_original()
    {
        var inputs = Simulated(Standard, 6, 9).ToList();
        var original = NewState();
        original.Run(inputs[..150]);
        var restored = new AgentState(original.Policy, original.Options, original.Snapshot());

        Assert.Equal(original.Run(inputs[150..]), restored.Run(inputs[150..]));
    }
}
