using CyberInvest.Agent;
using CyberInvest.Text;

namespace CyberInvest.Hosting;

/// <summary>
/// Decides which alerts people are told of. A backlog must not page anyone for history, so an old
/// alert is held until the agent has caught up, and is sent only if it is still open then. Safe
/// across threads.
/// </summary>
/// <param name="clock">The wall clock.</param>
/// <param name="notices">Told how many alerts were history.</param>
/// <param name="tell">Gets each opening and closing. It must not wait.</param>
/// <param name="remind">Gets each opening again, while the alert stays open.</param>
/// <param name="holdBacklog">False to send history too.</param>
internal sealed class AlertRelay(
    TimeProvider clock,
    Notices notices,
    Action<Alert> tell,
    Action<Alert> remind,
    bool holdBacklog = true
)
{
    public static readonly TimeSpan RemindEvery = TimeSpan.FromMinutes(1);
    public static readonly TimeSpan News = TimeSpan.FromHours(1);

    // The first tick after a backlog closes many alerts, so it is waited for.
    public static readonly TimeSpan Settling = TimeSpan.FromSeconds(3);

    private readonly Lock _lock = new();
    private readonly Dictionary<string, Alert> _told = [];
    private readonly Dictionary<string, Held> _held = [];
    private long? _liveSince;
    private long? _remindedAt;
    private long _skipped;
    private bool _ended;

    public void Observe(Alert alert)
    {
        lock (_lock)
        {
            _held.Remove(alert.Id, out var held);
            if (alert.State == AlertState.Closed && held is { Inherited: false })
            {
                _skipped++;
            }
            else if (alert.State == AlertState.Closed)
            {
                _told.Remove(alert.Id);
                tell(alert);
            }
            else if (
                holdBacklog
                && clock.GetUtcNow() - alert.Time > News
                && !_told.ContainsKey(alert.Id)
            )
            {
                _held[alert.Id] = new(alert, clock.GetTimestamp(), Inherited: false);
            }
            else
            {
                Tell(alert);
            }
        }
    }

    /// <summary>Call it about once a second.</summary>
    /// <param name="isLive">Whether the agent has caught up.</param>
    /// <param name="openAlerts">
    /// The agent's own list. It is read under this relay's lock, so that no closing can slip past
    /// it.
    /// </param>
    public void Review(bool isLive, Func<IReadOnlyList<Alert>> openAlerts)
    {
        lock (_lock)
        {
            if (_ended)
            {
                return;
            }

            _liveSince = isLive ? _liveSince ?? clock.GetTimestamp() : null;
            if (
                _remindedAt is { } last
                    ? clock.GetElapsedTime(last) >= RemindEvery
                    : isLive || _told.Count > 0
            )
            {
                _remindedAt = clock.GetTimestamp();
                Reconcile(openAlerts());
                _told.Values.ToList().ForEach(remind);
            }

            if (_liveSince is { } since && clock.GetElapsedTime(since) >= Settling)
            {
                Release(held => clock.GetElapsedTime(held.Since) >= Settling);
            }
        }
    }

    /// <summary>
    /// The agent has read all there is, and stops. Inherited alerts were sent by the run that
    /// opened them.
    /// </summary>
    public void End()
    {
        lock (_lock)
        {
            _ended = true;
            Release(held => !held.Inherited);
        }
    }

    // Alerts also arrive with a checkpoint, and leave with a partition, and neither makes an
    // output.
    private void Reconcile(IReadOnlyList<Alert> open)
    {
        foreach (var alert in open.Where(alert => !_told.ContainsKey(alert.Id)))
        {
            _held[alert.Id] = _held.TryGetValue(alert.Id, out var held)
                ? held with
                {
                    Gone = false,
                }
                : new(alert, clock.GetTimestamp(), Inherited: true);
        }

        var ids = open.Select(alert => alert.Id).ToHashSet();
        foreach (var id in _told.Keys.Where(id => !ids.Contains(id)).ToList())
        {
            _told.Remove(id);
        }

        // A held alert's closing may be on its way, and must still find it here to be skipped. So
        // it gets a second look.
        foreach (var (id, held) in _held.Where(pair => !ids.Contains(pair.Key)).ToList())
        {
            _held.Remove(id);
            if (!held.Gone)
            {
                _held[id] = held with { Gone = true };
            }
        }
    }

    private void Release(Func<Held, bool> isDue)
    {
        foreach (
            var held in _held
                .Values.Where(held => !held.Gone && isDue(held))
                .OrderBy(held => held.Alert.Time)
                .ToList()
        )
        {
            _held.Remove(held.Alert.Id);
            Tell(held.Alert);
        }

        if (_skipped > 0)
        {
            notices.Inform(
                $"Not sent to receivers: {Figures.Count(_skipped, "old alert")} that opened and closed in the backlog."
            );
            _skipped = 0;
        }
    }

    private void Tell(Alert alert)
    {
        if (_told.TryAdd(alert.Id, alert))
        {
            tell(alert);
        }
    }

    /// <param name="Alert">Its opening.</param>
    /// <param name="Since">When this relay learnt of it.</param>
    /// <param name="Inherited">
    /// It came with a checkpoint, so receivers may know it already and need its closing.
    /// </param>
    /// <param name="Gone">The agent no longer has it.</param>
    private sealed record Held(Alert Alert, long Since, bool Inherited, bool Gone = false);
}
