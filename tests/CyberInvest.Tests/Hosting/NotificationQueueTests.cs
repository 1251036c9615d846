using System.Collections.Concurrent;
using System.Net;
using System.Text.Json;
using CyberInvest.Agent;
using CyberInvest.Hosting;
using Microsoft.Extensions.Time.Testing;

namespace CyberInvest.Tests.Hosting;

public sealed class NotificationQueueTests : IDisposable
{
    private const string Url = "http://me:s3cret@127.0.0.1:1/s3cret";

    private readonly PauseClock _clock = new();
    private readonly ConcurrentQueue<string> _said = new();
    private readonly Transport _transport = new();
    private NotificationQueue _outbox = null!;

    public void Dispose()
    {
        _outbox.Dispose();
        _transport.Dispose();
        _clock.Pauses.Dispose();
        Assert.DoesNotContain(_said, line => line.Contains("s3cret", StringComparison.Ordinal));
    }

    [Fact]
    public void Failures_are_retried_in_order_with_growing_pauses_and_reported_once()
    {
        Start(new Webhook(Url), HttpStatusCode.ServiceUnavailable, "a", "b");
        var pauses = Enumerable.Range(0, 8).Select(_ => _clock.SkipPause()).ToList();
        _clock.SkipPause(first: () => _transport.Status = HttpStatusCode.OK);
        Wait.Until(() => _outbox.Counts.Waiting == 0);

        Assert.Equal([1, 2, 4, 8, 16, 32, 60, 60], pauses);
        Assert.Equal(
            [.. Enumerable.Repeat("a", 10), "b"],
            _transport.Bodies.Select(body => body.Text("id"))
        );
        Assert.Equal(new(Sent: 2, Dropped: 0, Failures: 9, Waiting: 0), _outbox.Counts);
        Assert.Collection(
            _said,
            line => Assert.Contains("status 503", line),
            line => Assert.Contains("again", line)
        );
    }

    [Fact]
    public void After_an_hour_alerts_are_given_up()
    {
        Start(new Webhook(Url), HttpStatusCode.TooManyRequests, "a", "b");
        for (var waited = 0.0; waited <= NotificationQueue.GiveUpAfter.TotalSeconds; )
        {
            waited += _clock.SkipPause();
        }

        Wait.Until(() => _outbox.Counts.Waiting == 0);
        Assert.Equal(2, _outbox.Counts.Dropped);
        Assert.Contains(_said, line =>
            line.StartsWith("Dropped alerts for the webhook", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_pause_that_the_receiver_asks_for_is_kept()
    {
        _transport.RetryAfter = TimeSpan.FromSeconds(90);
        Start(new Webhook(Url), HttpStatusCode.TooManyRequests, "a");

        Assert.Equal(90, _clock.SkipPause());
    }

    [Theory]
    [InlineData(HttpStatusCode.NotFound)]
    [InlineData(HttpStatusCode.Found)]
    public void A_refusal_is_not_retried(HttpStatusCode status)
    {
        Start(new Webhook(Url), status, "a");
        Wait.Until(() => _outbox.Counts.Waiting == 0);

        Assert.Equal(new(Sent: 0, Dropped: 1, Failures: 1, Waiting: 0), _outbox.Counts);
        Assert.Contains("Check its URL", Assert.Single(_said));
    }

    [Fact]
    public async Task A_receiver_that_hangs_holds_up_nobody_and_costs_only_the_oldest_alerts()
    {
        Start(new Webhook(Url), status: null, "first");
        Wait.Until(() => !_transport.Bodies.IsEmpty);
        Add([
            .. Enumerable.Range(0, NotificationQueue.Capacity + 500).Select(number => $"{number}"),
        ]);
        Assert.Equal(
            new(Sent: 0, Dropped: 500, Failures: 0, Waiting: NotificationQueue.Capacity + 1),
            _outbox.Counts
        );
        Assert.Single(_said);

        _clock.Advance(AlertHttpClient.AnswerWithin);
        _clock.SkipPause(first: () => _transport.Status = HttpStatusCode.OK);
        await _outbox.Close(TimeSpan.FromSeconds(5));

        Assert.Equal(
            ["first", "first", "500"],
            _transport.Bodies.Take(3).Select(body => body.Text("id"))
        );
        Assert.Equal(NotificationQueue.Capacity + 1, _outbox.Counts.Sent);
    }

    [Fact]
    public async Task Closing_waits_only_so_long_and_reports_what_is_left()
    {
        Start(new Webhook(Url), status: null, "a", "b", "c");
        Wait.Until(() => !_transport.Bodies.IsEmpty);

        var closed = _outbox.Close(TimeSpan.FromSeconds(5));
        Assert.False(closed.IsCompleted);
        _clock.Advance(TimeSpan.FromSeconds(5));
        await closed;

        Assert.Contains("the agent stopped first. That makes 3 alerts", Assert.Single(_said));
    }

    [Fact]
    public void Reminders_do_not_pile_up_for_an_Alertmanager_that_is_down_and_a_closing_replaces_them()
    {
        Start(new Alertmanager(Url), HttpStatusCode.BadGateway, "a");
        _clock.SkipPause(first: () =>
        {
            Add([.. Enumerable.Repeat("a", 50)]);
            _outbox.Add(new(Cluster("a") with { State = AlertState.Closed }, "over"));
            Assert.Equal(2, _outbox.Counts.Waiting);
            _transport.Status = HttpStatusCode.OK;
        });
        Wait.Until(() => _outbox.Counts.Waiting == 0);

        var ends = _transport.Bodies.Select(body =>
            body[0].GetProperty("endsAt").GetDateTimeOffset() - _clock.GetUtcNow()
        );
        Assert.Equal([299, 300, -1], ends.Select(end => end.TotalSeconds));
        Assert.Equal(("/s3cret/api/v2/alerts", "Basic bWU6czNjcmV0"), _transport.Last);
    }

    [Fact]
    public void A_name_cannot_mention_or_link_in_a_chat()
    {
        const string Name = "<!channel> @all [x](http://h)";
        Start(new Webhook(Url), HttpStatusCode.OK);
        _outbox.Add(new(Cluster("a") with { Entity = Name }, "cluster"));
        Wait.Until(() => _outbox.Counts.Sent == 1);

        var body = Assert.Single(_transport.Bodies);
        Assert.Equal(
            (Name, "[??channel? ?all ?x??http???h?] cluster"),
            (body.Text("entity"), body.Text("text"))
        );
    }

    private void Start(Receiver receiver, HttpStatusCode? status, params string[] ids)
    {
        _transport.Status = status;
        _outbox = new(receiver, _clock, new(_said.Enqueue, _said.Enqueue), _transport);
        Add(ids);
    }

    private void Add(string[] ids) =>
        Array.ForEach(ids, id => _outbox.Add(new(Cluster(id), "cluster")));

    private Alert Cluster(string id) =>
        new(id, AlertKind.Cluster, AlertState.Opened, _clock.GetUtcNow(), "e")
        {
            Since = _clock.GetUtcNow(),
        };

    /// <summary>Knows when the outbox pauses, so that time moves only then.</summary>
    private sealed class PauseClock : FakeTimeProvider
    {
        public BlockingCollection<TimeSpan> Pauses { get; } = [];

        public override ITimer CreateTimer(
            TimerCallback callback,
            object? state,
            TimeSpan dueTime,
            TimeSpan period
        )
        {
            var timer = base.CreateTimer(callback, state, dueTime, period);
            if (dueTime != AlertHttpClient.AnswerWithin && dueTime != Timeout.InfiniteTimeSpan)
            {
                Pauses.Add(dueTime);
            }

            return timer;
        }

        public double SkipPause(Action? first = null)
        {
            Assert.True(Pauses.TryTake(out var pause, Wait.Limit));
            first?.Invoke();
            Advance(pause);
            return pause.TotalSeconds;
        }
    }

    private sealed class Transport : HttpMessageHandler
    {
        /// <summary>Null never answers.</summary>
        public HttpStatusCode? Status { get; set; }

        public TimeSpan RetryAfter { get; set; }

        public ConcurrentQueue<JsonElement> Bodies { get; } = new();

        public (string Path, string? Authorization) Last { get; private set; }

        protected override async Task<HttpResponseMessage> SendAsync(
            HttpRequestMessage request,
            CancellationToken cancellationToken
        )
        {
            var status = Status;
            Last = (request.RequestUri!.AbsolutePath, request.Headers.Authorization?.ToString());
            Bodies.Enqueue(
                JsonElement.Parse(await request.Content!.ReadAsStringAsync(cancellationToken))
            );
            await Task.Delay(status is null ? Timeout.Infinite : 0, cancellationToken);
            return new(status!.Value) { Headers = { RetryAfter = new(RetryAfter) } };
        }
    }
}
