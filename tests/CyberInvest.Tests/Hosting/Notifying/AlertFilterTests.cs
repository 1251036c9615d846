using CyberInvest.Agent;
using CyberInvest.Hosting;
using Microsoft.Extensions.Time.Testing;

namespace CyberInvest.Tests.Hosting;

public sealed class AlertFilterTests
{
    private static readonly TimeSpan LongAgo = TimeSpan.FromDays(100);

    private readonly FakeTimeProvider _clock = new();
    private readonly List<string> _sent = [];
    private readonly List<string> _reminded = [];
    private readonly CollectingLogger _log = new();
    private readonly List<Alert> _open = [];
    private readonly AlertFilter _filter;

    public AlertFilterTests() =>
        _filter = new AlertFilter(
            _clock,
            _log,
            alert => _sent.Add($"{alert.Id} {alert.State}"),
            alert => _reminded.Add(alert.Id)
        );

    [Fact]
    public void A_new_alert_is_sent_at_once_and_repeated_each_minute_until_it_closes()
    {
        Pass(seconds: 1);
        Open("a");
        Assert.Equal(["a Opened"], _sent);

        Pass(seconds: 180);
        Close("a");
        Pass(seconds: 180);

        Assert.Equal(["a Opened", "a Closed"], _sent);
        Assert.Equal(["a", "a", "a"], _reminded);
    }

    [Fact]
    public void Of_a_backlog_only_what_is_still_open_after_the_first_tick_is_sent()
    {
        Open("over", LongAgo);
        Open("ends at the tick", LongAgo);
        Open("still open", LongAgo);
        Close("over");
        Pass(seconds: 600, live: false);
        Pass(seconds: 1);
        Close("ends at the tick");
        Assert.Empty(_sent);

        Pass(seconds: 5);

        Assert.Equal(["still open Opened"], _sent);
        var skipped = Assert.Single(_log.Events);
        Assert.Equal(
            "Not sent to receivers: 2 old alerts that opened and closed in the backlog.",
            skipped.Text
        );
        Assert.Equal(2L, skipped.Fields["Skipped"]);
    }

    [Fact]
    public void An_agent_that_is_somewhat_behind_still_sends_and_reminds()
    {
        Open("a", TimeSpan.FromMinutes(20));
        Pass(seconds: 120, live: false);

        Assert.Equal(["a Opened"], _sent);
        Assert.Equal(["a", "a"], _reminded);
    }

    [Fact]
    public void After_a_restart_open_alerts_are_sent_again_and_those_that_closed_meanwhile_are_closed()
    {
        _open.AddRange([
            Opening("kept", LongAgo),
            Opening("closes in the backlog", LongAgo),
            Opening("closes at the tick", LongAgo),
        ]);
        Close("closes in the backlog");
        Pass(seconds: 1);
        Close("closes at the tick");
        Pass(seconds: 60);

        Assert.Equal(
            ["closes in the backlog Closed", "closes at the tick Closed", "kept Opened"],
            _sent
        );
        Assert.Equal(["kept"], _reminded);
    }

    [Fact]
    public void An_alert_that_leaves_with_its_partition_is_neither_repeated_nor_closed()
    {
        Pass(seconds: 1);
        Open("a");
        _open.Clear();
        Pass(seconds: 180);

        Assert.Equal(["a Opened"], _sent);
        Assert.Empty(_reminded);
    }

    [Fact]
    public void A_review_between_a_change_and_its_output_makes_no_difference()
    {
        Open("closing", LongAgo);
        _open.Clear();
        _open.Add(Opening("opening", TimeSpan.Zero));
        Pass(seconds: 1);
        Close("closing");
        _filter.Observe(_open[0]);
        Pass(seconds: 10);

        Assert.Equal(["opening Opened"], _sent);
    }

    [Fact]
    public void At_the_end_of_the_input_what_this_run_left_open_is_sent()
    {
        _open.Add(Opening("from the checkpoint", LongAgo));
        Open("a", LongAgo);
        Pass(seconds: 1);
        _filter.End();
        Pass(seconds: 120);

        Assert.Equal(["a Opened"], _sent);
    }

    private Alert Opening(string id, TimeSpan age) =>
        new(id, AlertKind.Cluster, AlertState.Opened, _clock.GetUtcNow() - age, "e");

    private void Open(string id, TimeSpan age = default)
    {
        _open.Add(Opening(id, age));
        _filter.Observe(_open[^1]);
    }

    private void Close(string id)
    {
        _open.RemoveAll(alert => alert.Id == id);
        _filter.Observe(Opening(id, LongAgo) with { State = AlertState.Closed });
    }

    private void Pass(int seconds, bool live = true)
    {
        for (var second = 0; second < seconds; second++)
        {
            _clock.Advance(TimeSpan.FromSeconds(1));
            _filter.Review(live, () => _open);
        }
    }
}
