using CyberInvest.Agent;
using CyberInvest.Kafka;

namespace CyberInvest.Cli.Running;

/// <summary>
/// A running agent together with the feed, sinks and store of its route, which it owns.
/// </summary>
internal sealed class WiredAgent : IDisposable
{
    private readonly Stack<IDisposable> _owned = new();
    private readonly Route _route;
    private readonly KafkaCluster? _cluster;

    /// <summary>
    /// Nothing is connected to until <see cref="Run"/>. <paramref name="log"/> gets every output,
    /// besides any topic.
    /// </summary>
    public WiredAgent(Route route, RunSettings settings, IOutputSink log)
    {
        _route = route;
        try
        {
            _cluster = route.Brokers is null
                ? null
                : new(route.Brokers, route.Kafka, settings.Notices);
            var group = route.Group
                ?? _cluster?.Setting("group.id")
                ?? (
                    route.StateTopic is null
                        ? "cyberinvest"
                        : $"cyberinvest-{route.StateTopic}-{route.Topic}"
                );
            ICheckpointStore? store = route switch
            {
                { StateTopic: { } topic } => Own(
                    new StateTopic(_cluster!, topic, route.Topic!, group, settings)
                ),
                { StateFolder: { } folder } => Own(new CheckpointFolder(folder)),
                _ => null,
            };
            IOutputSink[] sinks = (route.OutputTopic ?? route.DeadLetterTopic) is null
                ? [log]
                : [Own(new TopicSink(_cluster!, route.OutputTopic, route.DeadLetterTopic)), log];
            var feed = Own<IFeed>(
                route switch
                {
                    { Follow: { } path } => new FileFeed(path, settings),
                    { StateTopic: not null } => new KeyedFeed(
                        _cluster!,
                        route.Topic!,
                        group,
                        settings
                    ),
                    _ => new WholeTopicFeed(_cluster!, route.Topic!, group, settings),
                }
            );
            Agent = Own(new RunningAgent(settings, feed, sinks, store));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public RunningAgent Agent { get; }

    public void Run(CancellationToken stop)
    {
        try
        {
            RequireWrittenTopics(stop);
            Agent.Run(stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // Stopped while connecting or restoring, when there is nothing to save.
        }
    }

    public void Dispose()
    {
        while (_owned.TryPop(out var part))
        {
            part.Dispose();
        }
    }

    private void RequireWrittenTopics(CancellationToken stop)
    {
        (string Flag, string? Topic)[] written =
        [
            ("--output-topic", _route.OutputTopic),
            ("--dead-letter-topic", _route.DeadLetterTopic),
            ("--state-topic", _route.StateTopic),
        ];
        if (Array.Exists(written, topic => topic.Topic is not null))
        {
            using var questions = new ClusterQuestions(_cluster!, mayCreate: true);
            questions.Topics(stop);
            foreach (var (flag, topic) in written.Where(topic => topic.Topic is not null))
            {
                questions.RequireWritable(topic!, flag, stop);
            }
        }
    }

    private T Own<T>(T part)
        where T : IDisposable
    {
        _owned.Push(part);
        return part;
    }
}
