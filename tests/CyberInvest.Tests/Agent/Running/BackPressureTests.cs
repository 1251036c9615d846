using CyberInvest.Agent;
using CyberInvest.Kafka;
using CyberInvest.Tests.Kafka;

namespace CyberInvest.Tests.Agent.Running;

public sealed class BackPressureTests : IDisposable
{
    private static readonly string[] Records = Scenario.Records(entities: 80);

    private readonly TestTopic _topic = TestTopic.OnEmbeddedBroker();
    private readonly CancellationTokenSource _stop = new();

    public void Dispose()
    {
        _stop.Dispose();
        _topic.Dispose();
    }

    [Fact]
    public async Task A_dead_sink_stops_the_reading_but_not_the_status_and_loses_nothing()
    {
        _topic.Send(Records);
        var settings = Scenario.Settings() with { StopAtEnd = true };
        var sink = new TestSink { IsDead = true };
        using var feed = new WholeTopicFeed(_topic.Cluster, _topic.Name, "g", settings);
        using var agent = new RunningAgent(settings, feed, [sink]);
        var running = Start(agent);

        Wait.Until(() => agent.Status.State == FeedState.Blocked);
        var blocked = agent.Status;
        Wait.Until(() => agent.Status.Heartbeat > blocked.Heartbeat);

        Assert.InRange(agent.Inspect(agentStates => agentStates[0].Counts.Records), 1, 2048);
        Assert.Equal(
            (Records.Length, 1),
            (blocked.Counts.Records + blocked.Lag, blocked.DeliveryFailures)
        );
        sink.IsDead = false;
        await running;
        Assert.Equal(Scenario.Outputs(Scenario.Replay(Records)).Length, sink.Acknowledged.Count);
    }

    [Fact]
    public async Task The_clock_does_not_move_during_an_outage()
    {
        _topic.Send(Records[..1]);
        var clock = new JumpingClock { Now = Scenario.Start.AddDays(20) };
        var settings = Scenario.Settings() with { Grace = TimeSpan.Zero, Clock = clock };
        var latest = 0L;
        using var feed = new WholeTopicFeed(_topic.Cluster, _topic.Name, "g", settings);
        using var agent = new RunningAgent(settings, feed, []);
        using var watching = agent.Outputs.Subscribe(output =>
            Volatile.Write(ref latest, output.Recommendation?.Time.UtcTicks ?? latest)
        );
        var running = Start(agent);
        Wait.Until(() => Volatile.Read(ref latest) == clock.Now.UtcTicks);

        _topic.Broker.TakeDown();
        Wait.Until(() => agent.Status.State == FeedState.Unreachable);
        clock.Now = Scenario.Start.AddDays(200);
        Wait.Until(() => agent.Status.Heartbeat == clock.Now);
        var duringOutage = Volatile.Read(ref latest);
        _topic.Broker.BringUp();
        Wait.Until(() => Volatile.Read(ref latest) > duringOutage);
        _stop.Cancel();
        await running;

        Assert.Equal(Scenario.Start.AddDays(20).UtcTicks, duringOutage);
    }

    private Task Start(RunningAgent agent) =>
        Task.Factory.StartNew(() => agent.Run(_stop.Token), TaskCreationOptions.LongRunning);

    /// <summary>A wall clock that is set by hand, over timers that run as usual.</summary>
    private sealed class JumpingClock : TimeProvider
    {
        private long _ticks;

        public DateTimeOffset Now
        {
            get => new(Volatile.Read(ref _ticks), TimeSpan.Zero);
            set => Volatile.Write(ref _ticks, value.UtcTicks);
        }

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
