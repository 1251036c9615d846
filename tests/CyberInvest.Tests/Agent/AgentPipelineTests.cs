using CyberInvest.Agent;
using CyberInvest.Events;
using Microsoft.Reactive.Testing;

namespace CyberInvest.Tests.Agent;

public class AgentPipelineTests : ReactiveTest
{
    private const long Day = TimeSpan.TicksPerDay;

    [Fact]
    public void With_a_clock_quiet_days_tick_a_future_attack_is_dropped_and_the_end_unsubscribes()
    {
        var clock = new TestScheduler();
        var attacks = clock.CreateHotObservable(
            OnNext(Day / 2, At(Day / 2)),
            OnNext(2 * Day + 1, At(900 * Day)),
            OnNext(3 * Day + 1, At(3 * Day + 1)),
            OnCompleted<Attack>(3 * Day + 2)
        );
        var observer = clock.CreateObserver<Recommendation>();
        List<string> reasons = [];
        attacks
            .Decide(Solved.Standard, new() { Tick = TimeSpan.FromDays(1) }, clock, (_, reason) =>
                reasons.Add(reason)
            )
            .Recommendations()
            .Subscribe(observer);
        clock.AdvanceTo(9 * Day);

        Assert.Equal(["it is dated in the future"], reasons);
        Assert.Equal(
            [
                (Day / 2, Cause.Attack),
                (2 * Day, Cause.Tick),
                (3 * Day, Cause.Tick),
                (3 * Day + 1, Cause.Attack),
            ],
            observer
                .Messages.SkipLast(1)
                .Select(message => (message.Time, message.Value.Value.Cause))
        );
        Assert.Equal(OnCompleted<Recommendation>(3 * Day + 2), observer.Messages[^1]);
        Assert.Equal([Subscribe(0, 3 * Day + 2)], attacks.Subscriptions);
    }

    [Fact]
    public void Each_subscriber_has_its_own_state_and_sees_alerts_and_errors()
    {
        var clock = new TestScheduler();
        var fault = new IOException();
        var alerts = clock
            .CreateColdObservable([
                .. Enumerable.Repeat(OnNext(5, At(0)), 9),
                OnError<Attack>(6, fault),
            ])
            .Decide(Solved.Standard)
            .Alerts();
        var first = clock.CreateObserver<Alert>();
        var second = clock.CreateObserver<Alert>();
        alerts.Subscribe(first);
        alerts.Subscribe(second);
        clock.Start();

        Assert.Equal(AlertKind.Cluster, first.Messages[0].Value.Value.Kind);
        Assert.Same(fault, first.Messages[^1].Value.Exception);
        Assert.Equal(first.Messages, second.Messages);
    }

    private static Attack At(long ticks) => new(new DateTimeOffset(ticks, TimeSpan.Zero));
}
