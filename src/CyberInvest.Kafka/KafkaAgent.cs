using CyberInvest.Agent;
using CyberInvest.Events;
using CyberInvest.Solver;

namespace CyberInvest.Kafka;

/// <summary>The agent on every partition of one topic, for a host of your own.</summary>
/// <param name="brokers">The bootstrap servers.</param>
/// <param name="topic">The topic of attack records, in any known format.</param>
/// <param name="policy">The solved model, whose counting rules are applied.</param>
/// <param name="clock">The wall clock.</param>
public sealed class KafkaAgent(string brokers, string topic, Policy policy, TimeProvider clock)
{
    /// <summary>How to apply the policy.</summary>
    public AgentOptions Options { get; init; } = new();

    /// <summary>Any librdkafka settings.</summary>
    public IReadOnlyDictionary<string, string> Settings { get; init; } =
        new Dictionary<string, string>();

    /// <summary>
    /// Where to keep a checkpoint. Without one, every run reads the topic from its beginning.
    /// </summary>
    public string? StateFolder { get; init; }

    /// <summary>Runs on the calling thread until stopped.</summary>
    /// <param name="output">
    /// Gets each output at least once. While it is busy, reading waits.
    /// </param>
    /// <param name="warn">
    /// Told of outages and of each unreadable record, from any thread. The text may quote a record.
    /// </param>
    /// <param name="stop">Ends the run cleanly.</param>
    public void Run(Action<AgentOutput> output, Action<string> warn, CancellationToken stop)
    {
        var rules = policy.Model.Counting;
        var reading = new ReadOptions { Where = rules.Where, MinSeverity = rules.MinSeverity };
        var settings = new RunSettings(policy, Options, reading, clock)
        {
            Logger = new WarningCallbackLogger(warn),
        };
        using var store = StateFolder is null ? null : new CheckpointFolder(StateFolder);
        using var feed = new WholeTopicFeed(
            new(brokers, Settings, settings.Notices),
            topic,
            Settings.GetValueOrDefault("group.id", "cyberinvest"),
            settings
        );
        using var agent = new RunningAgent(settings, feed, [new Callbacks(output, warn)], store);
        try
        {
            agent.Run(stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // Stopped while connecting, when there is nothing to save.
        }
    }

    private sealed class Callbacks(Action<AgentOutput> write, Action<string> warn) : IOutputSink
    {
        public string Name => "the host";

        public bool TryWrite(in AgentOutput output)
        {
            write(output);
            return true;
        }

        public bool TryReject(in Rejection rejection)
        {
            warn(
                $"{rejection.Reading.Origin} at {rejection.Reading.Position}: {rejection.Reading.Reason}"
            );
            return true;
        }

        public void EndBatch() { }

        public bool TryFlush(TimeSpan wait) => true;
    }
}
