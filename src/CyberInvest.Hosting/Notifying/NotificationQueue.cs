using System.Threading.Channels;
using CyberInvest.Agent;
using CyberInvest.Model;
using CyberInvest.Text;

namespace CyberInvest.Hosting;

/// <param name="Sent">Alerts that the receiver accepted, reminders included.</param>
/// <param name="Dropped">Alerts given up on.</param>
/// <param name="Failures">Requests that failed.</param>
/// <param name="Waiting">Alerts queued or being sent.</param>
internal readonly record struct NotificationCounts(
    long Sent,
    long Dropped,
    long Failures,
    int Waiting
);

/// <summary>
/// Posts alerts to one receiver, in order, in the background. Adding never waits: what cannot be
/// kept is dropped, counted and logged.
/// </summary>
internal sealed class NotificationQueue : IDisposable
{
    public const int Capacity = 10_000;

    public static readonly TimeSpan GiveUpAfter = TimeSpan.FromHours(1);

    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(1);

    private readonly AlertHttpClient _courier;
    private readonly TimeProvider _clock;
    private readonly Notices _notices;
    private readonly CancellationTokenSource _stop;
    private readonly Channel<bool> _wake = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );
    private readonly Task _sending;

    // Guards the rest. It is never held during a request.
    private readonly Lock _lock = new();
    private readonly Queue<Letter> _queue = new();
    private readonly Dictionary<string, Letter> _queuedById = [];
    private NotificationCounts _counts;
    private long _dropsReported;
    private long? _reportedAt;

    public NotificationQueue(
        Receiver receiver,
        TimeProvider clock,
        Notices notices,
        HttpMessageHandler? transport = null
    )
    {
        Receiver = receiver;
        _clock = clock;
        _notices = notices;
        _stop = new(Timeout.InfiniteTimeSpan, clock);
        _courier = new(receiver, clock, transport);
        _sending = Task.Run(SendForever);
    }

    public Receiver Receiver { get; }

    public NotificationCounts Counts
    {
        get
        {
            lock (_lock)
            {
                return _counts;
            }
        }
    }

    public void Add(Notification alert)
    {
        lock (_lock)
        {
            // Only the latest word matters to such a receiver, so reminders do not pile up while it
            // is down.
            if (_queuedById.TryGetValue(alert.Alert.Id, out var queued))
            {
                queued.Alert = alert;
                queued.QueuedAt = _clock.GetTimestamp();
                return;
            }

            var letter = new Letter { Alert = alert, QueuedAt = _clock.GetTimestamp() };
            _queue.Enqueue(letter);
            _counts = _counts with { Waiting = _counts.Waiting + 1 };
            if (Receiver.KeepsState)
            {
                _queuedById[alert.Alert.Id] = letter;
            }

            if (_queue.Count > Capacity)
            {
                Drop(Take(1).Count, $"over {Capacity:N0} were waiting");
            }
        }

        _wake.Writer.TryWrite(true);
    }

    /// <summary>
    /// Goes on sending until nothing is waiting, or for this long, and drops the rest.
    /// </summary>
    public Task Close(TimeSpan patience)
    {
        if (_wake.Writer.TryComplete())
        {
            _stop.CancelAfter(patience);
        }

        return _sending;
    }

    public void Dispose()
    {
        _stop.Cancel();
        _sending.Wait();
        _stop.Dispose();
        _courier.Dispose();
    }

    private async Task SendForever()
    {
        try
        {
            await foreach (var _ in _wake.Reader.ReadAllAsync(_stop.Token))
            {
                while (Take(Receiver.BatchSize) is [_, ..] batch)
                {
                    await Deliver(batch);
                }
            }
        }
        catch (OperationCanceledException)
        {
            // What is left is dropped below.
        }

        lock (_lock)
        {
            _reportedAt = null;
            Drop(
                _counts.Waiting,
                _counts.Waiting > 0 ? "the agent stopped first" : "more since the last warning"
            );
        }
    }

    private async Task Deliver(List<Letter> batch)
    {
        var failed = false;
        for (var pause = FirstPause; ; pause = pause * 2 < LongestPause ? pause * 2 : LongestPause)
        {
            Drop(
                batch.RemoveAll(letter => _clock.GetElapsedTime(letter.QueuedAt) > GiveUpAfter),
                $"it failed for {Durations.Describe(GiveUpAfter)}"
            );
            if (batch.Count == 0)
            {
                return;
            }

            var failure = await _courier.Post(
                batch.ConvertAll(letter => letter.Alert),
                _stop.Token
            );
            lock (_lock)
            {
                _counts = failure is null
                    ? _counts with
                    {
                        Sent = _counts.Sent + batch.Count,
                        Waiting = _counts.Waiting - batch.Count,
                    }
                    : _counts with
                    {
                        Failures = _counts.Failures + 1,
                    };
            }

            if (failure is null)
            {
                if (failed)
                {
                    _notices.Inform($"Alerts reach the {Receiver.Name} again.");
                }

                return;
            }

            if (failure.IsFinal)
            {
                Drop(batch.Count, $"{failure.Cause}. Check its URL and credentials");
                return;
            }

            if (!failed)
            {
                _notices.Warn(
                    $"Cannot post alerts to the {Receiver.Name}: {failure.Cause}. Retrying for {Durations.Describe(GiveUpAfter)}."
                );
                failed = true;
            }

            await Task.Delay(
                failure.RetryAfter > pause && failure.RetryAfter < GiveUpAfter
                    ? failure.RetryAfter
                    : pause,
                _clock,
                _stop.Token
            );
        }
    }

    private List<Letter> Take(int most)
    {
        lock (_lock)
        {
            List<Letter> taken = [];
            while (taken.Count < most && _queue.TryDequeue(out var letter))
            {
                _queuedById.Remove(letter.Alert.Alert.Id);
                taken.Add(letter);
            }

            return taken;
        }
    }

    private void Drop(int count, string why)
    {
        lock (_lock)
        {
            _counts = _counts with
            {
                Dropped = _counts.Dropped + count,
                Waiting = _counts.Waiting - count,
            };
            if (
                _counts.Dropped > _dropsReported
                && (
                    _reportedAt is not { } last
                    || (count > 0 && _clock.GetElapsedTime(last) >= LongestPause)
                )
            )
            {
                var total = Figures.Count(_counts.Dropped, "alert");
                _notices.Warn(
                    $"Dropped alerts for the {Receiver.Name}: {why}. That makes {total} since the start."
                );
                _dropsReported = _counts.Dropped;
                _reportedAt = _clock.GetTimestamp();
            }
        }
    }

    private sealed class Letter
    {
        public required Notification Alert { get; set; }

        public long QueuedAt { get; set; }
    }
}
