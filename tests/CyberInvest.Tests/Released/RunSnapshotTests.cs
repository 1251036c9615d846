using System.Text;
using System.Text.RegularExpressions;
using CyberInvest.Tests.Kafka;

namespace CyberInvest.Tests.Released;

public sealed partial class RunSnapshotTests : IDisposable
{
    private const string RunToEnd = "run --policy standard --stop-at-end";

    private readonly Transcript _transcript = new();

    public void Dispose() => _transcript.Dispose();

    [Fact]
    public async Task Demo()
    {
        RunOnKafka("demo");
        RunOnKafka("demo --seed 4 --json");

        await _transcript.Match("demo");
    }

    [Fact]
    public async Task Follow()
    {
        _transcript.Run($"{RunToEnd} --follow ./attacks.jsonl");
        _transcript.Run($"{RunToEnd} --follow ./few.jsonl --json");

        await _transcript.Match("run-follow");
    }

    [Fact]
    public async Task Resume()
    {
        const string Command = $"{RunToEnd} --follow ./log --state ./state";
        var records = File.ReadAllLines(_transcript.PathOf("few.jsonl"));
        File.WriteAllLines(_transcript.PathOf("log"), records[..3]);
        _transcript.Run(Command);
        File.AppendAllLines(_transcript.PathOf("log"), records[3..]);
        _transcript.Run($"{Command} --json");
        _transcript.RunRefused($"{Command} --horizon rolling");
        _transcript.Run($"{Command} --horizon rolling --accept-changes");

        await _transcript.Match("run-resume");
    }

    [Fact]
    public async Task Check()
    {
        File.WriteAllText(
            _transcript.PathOf("agent.toml"),
            "policy = 'standard'\nhorizon = 'rolling'\ngroup = '10m'\n"
        );
        _transcript.RunAsTextAndJson(
            "run --check --config ./agent.toml --follow ./few.jsonl --group 5m"
        );
        using var topic = TestTopic.OnEmbeddedBroker();
        _transcript.Run(
            $"run --check --policy standard --brokers {topic.Broker.Address} --topic siem --kafka sasl.password=hidden"
        );

        await _transcript.Match("run-check");
    }

    [Fact]
    public async Task Kafka()
    {
        using var topic = TestTopic.OnEmbeddedBroker();
        var advice = Named(topic.NewTopic(), "advice");
        var rejected = Named(topic.NewTopic(), "rejected");
        var command =
            $"{RunToEnd} --brokers {topic.Broker.Address} --topic {Named(topic.Name, "siem")} --state ./state";
        topic.Send(
            [.. File.ReadLines(_transcript.PathOf("few.jsonl")), """{"time":"noon"}"""],
            partitions: 1
        );

        RunOnKafka($"{command} --output-topic {advice} --dead-letter-topic {rejected}");
        AddMessages(topic, advice);
        AddMessages(topic, rejected);
        topic.Send(["""{"time":"2025-02-01T00:00:00Z"}"""], partitions: 1);
        RunOnKafka($"{command} --json");

        await _transcript.Match("run-kafka");
    }

    [Fact]
    public async Task Keyed_Kafka()
    {
        using var topic = TestTopic.OnEmbeddedBroker();
        var source = $"--brokers {topic.Broker.Address} --topic {Named(topic.Name, "tenants")}";
        topic.SendKeyed([
            """{"time":"2024-01-01T00:00:00Z","entity":"web"}""",
            """{"time":"2024-01-05T00:00:00Z","entity":"web"}""",
        ]);

        RunOnKafka(
            $"{RunToEnd} {source} --keyed --state-topic {Named(topic.NewTopic(), "state")} --json"
        );

        await _transcript.Match("run-keyed");
    }

    // Whether the agent is ever seen to be behind depends on how soon the broker answers.
    [GeneratedRegex(@"^.* INF (?:Reading|Catching up with) topic .*\n", RegexOptions.Multiline)]
    private static partial Regex BacklogNotice();

    private void RunOnKafka(string command)
    {
        var result = _transcript.RunUnrecorded(command).Succeeded();
        _transcript.Add(command, result with { Error = BacklogNotice().Replace(result.Error, "") });
    }

    private string Named(string topic, string placeholder)
    {
        _transcript.Replace(topic, placeholder);
        return topic;
    }

    private void AddMessages(TestTopic broker, string topic)
    {
        foreach (var message in broker.Read(topic))
        {
            var headers = (message.Headers ?? []).Select(header =>
                $"{header.Key}: {Encoding.UTF8.GetString(header.GetValueBytes())}\n"
            );
            _transcript.Add(
                $"topic {topic}, key '{message.Key}'",
                $"{string.Concat(headers)}{Encoding.UTF8.GetString(message.Value!)}\n"
            );
        }
    }
}
