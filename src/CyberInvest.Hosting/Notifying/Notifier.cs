using CyberInvest.Agent;
using CyberInvest.Reporting;

namespace CyberInvest.Hosting;

/// <summary>Sends a running agent's alerts to its receivers.</summary>
internal sealed class Notifier : IDisposable
{
    private static readonly TimeSpan ReviewEvery = TimeSpan.FromSeconds(1);

    // A service manager soon kills what it has asked to stop. At the end of the input nobody is
    // waiting.
    private static readonly TimeSpan PatienceOnStop = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan PatienceAtEnd = TimeSpan.FromSeconds(30);

    private readonly AlertRelay _relay;
    private readonly IDisposable _subscription;
    private readonly ITimer _reviews;

    public Notifier(
        RunningAgent agent,
        IEnumerable<Receiver> receivers,
        bool sendBacklog,
        TimeProvider clock,
        Notices notices
    )
    {
        Outboxes =
        [
            .. receivers.Select(receiver => new NotificationQueue(receiver, clock, notices)),
        ];
        var forgetful = Outboxes.FindAll(outbox => outbox.Receiver.KeepsState);
        _relay = new(
            clock,
            notices,
            alert => Send(alert, Outboxes),
            alert => Send(alert, forgetful),
            holdBacklog: !sendBacklog
        );
        _subscription = agent.Outputs.Subscribe(output =>
        {
            if (output.Alert is { } alert)
            {
                _relay.Observe(alert);
            }
        });
        _reviews = clock.CreateTimer(
            _ => _relay.Review(agent.Status.State == FeedState.Live, OpenAlerts),
            null,
            ReviewEvery,
            ReviewEvery
        );

        List<Alert> OpenAlerts() =>
            agent.Inspect(fleets => fleets.SelectMany(fleet => fleet.OpenAlerts).ToList());

        void Send(Alert alert, List<NotificationQueue> outboxes) =>
            outboxes.ForEach(outbox =>
                outbox.Add(new(alert, Wording.Of(alert, agent.Status.Policy.Model)))
            );
    }

    public List<NotificationQueue> Outboxes { get; }

    /// <summary>
    /// At the end of the input: sends the alerts still open, waits for the receivers, and says
    /// whether they got everything.
    /// </summary>
    public bool Finish()
    {
        _relay.End();
        Close(PatienceAtEnd);
        return Outboxes.TrueForAll(outbox => outbox.Counts.Dropped == 0);
    }

    public void Dispose()
    {
        Close(PatienceOnStop);
        Outboxes.ForEach(outbox => outbox.Dispose());
    }

    private void Close(TimeSpan patience)
    {
        _reviews.Dispose();
        _subscription.Dispose();
        Task.WaitAll(Outboxes.ConvertAll(outbox => outbox.Close(patience)));
    }
}
