using Confluent.Kafka;

namespace CyberInvest.Kafka;

/// <summary>
/// Where a topic's partitions ended at a moment, or why that could not be learned.
/// </summary>
/// <param name="At">
/// Taken before the question was asked, so whatever was written by then lies before
/// <paramref name="Ends"/>.
/// </param>
/// <param name="Ends">By partition. With a problem, the last ones known.</param>
/// <param name="Outages">
/// How many outages there have been, so that a reader that was busy does not miss one.
/// </param>
/// <param name="Problem">Null while the brokers answer.</param>
internal sealed record TopicView(DateTimeOffset At, long[] Ends, int Outages, string? Problem);

/// <summary>
/// Asks every second where a topic ends. A consumer that hears nothing cannot tell a quiet topic
/// from a lost connection; this can, which is what allows the wall clock to move the agent.
/// </summary>
internal sealed class TopicWatch(ClusterQuestions questions, string topic, TimeProvider clock)
    : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(250);

    private readonly CancellationTokenSource _stop = new();
    private readonly Lock _looking = new();
    private Task? _watching;
    private Task _askingId = Task.CompletedTask;
    private volatile string? _id;
    private volatile TopicView _view = new(default, [], 0, null);

    public TopicView View => _view;

    /// <summary>The last id that the topic was known to have.</summary>
    public string? Id => _id;

    public void Start() =>
        _watching = Task.Factory.StartNew(Watch, TaskCreationOptions.LongRunning);

    /// <summary>
    /// Asks now. A leader that has just moved is no outage, so one refusal is forgiven.
    /// </summary>
    public TopicView Look()
    {
        lock (_looking)
        {
            // Only the controller knows the id, and reading must not wait for a cluster that has
            // none.
            _askingId = _askingId.IsCompleted ? AskIdAsync() : _askingId;
            for (var attempt = 1; ; attempt++)
            {
                try
                {
                    return _view = new(
                        clock.GetUtcNow(),
                        questions.Ends(topic, questions.Partitions(topic)),
                        _view.Outages,
                        null
                    );
                }
                catch (KafkaException fault)
                {
                    if (
                        attempt > 1
                        || fault.Error.IsLocalError
                        || _stop.Token.WaitHandle.WaitOne(Retry)
                    )
                    {
                        return _view = _view with
                        {
                            Outages = _view.Outages + 1,
                            Problem = questions.Explain(fault),
                        };
                    }
                }
            }
        }
    }

    public void Dispose()
    {
        _stop.Cancel();
        _watching?.Wait();
        _stop.Dispose();
    }

    private async Task AskIdAsync() =>
        _id = await questions.IdAsync(topic).ConfigureAwait(false) ?? _id;

    private void Watch()
    {
        while (!_stop.Token.WaitHandle.WaitOne(Interval))
        {
            Look();
        }
    }
}
