using CyberInvest.Tests.Kafka;

namespace CyberInvest.Tests.Released;

public sealed class ErrorSnapshotTests : IDisposable
{
    private readonly Transcript _transcript = new();

    public void Dispose() => _transcript.Dispose();

    [Fact]
    public async Task Mistyped_commands()
    {
        _transcript.RunRefused("advise");
        _transcript.RunRefused("solve");
        _transcript.RunRefused("solve standard");
        _transcript.RunRefused("solve standard -o ./x.policy --scheme fast");
        _transcript.RunRefused("query standard --levle 3");
        _transcript.RunRefused("query standard --level 1,5");
        _transcript.RunRefused("query standard --time 1.5");
        _transcript.RunRefused("replay ./few.jsonl");
        _transcript.RunRefused("replay ./few.jsonl --policy standard --horizon sliding");
        _transcript.RunRefused("replay ./few.jsonl --policy standard --tick soon");
        _transcript.RunRefused("replay ./few.jsonl --policy standard --alert-percentile 100");
        _transcript.RunRefused("evaluate standard --years 0");
        _transcript.RunRefused("sensitivity standard --parameter colour");
        _transcript.RunRefused("sensitivity standard --values 1,2");
        _transcript.RunRefused("simulate standard --years -1");

        await _transcript.Match("errors-usage");
    }

    [Fact]
    public async Task Wrong_files()
    {
        File.Copy(Paths.Data("reference/siem-scale.toml"), _transcript.PathOf("busy.toml"));
        _transcript.RunRefused("query ./missing.policy");
        _transcript.RunRefused("query ./every-key.toml");
        _transcript.RunRefused("solve ./few.jsonl -o ./x.policy");
        _transcript.RunRefused("solve ./every-key.toml -o ./every-key.toml");
        _transcript.RunRefused("solve ./busy.toml -o ./x.policy --scheme paper");
        _transcript.RunRefused("replay ./few.jsonl --policy standard --csv ./few.jsonl");
        _transcript.RunRefused("report standard ./few.jsonl -o ./auth.log");
        _transcript.RunRefused("report standard ./few.jsonl -o ./report.html --entity nobody");
        _transcript.RunRefused(
            "fit ./five-years.txt --annual-loss 400 --since 2025-06-01 -o ./model.toml"
        );

        await _transcript.Match("errors-files");
    }

    [Fact]
    public async Task Logs_that_cannot_be_read_as_asked()
    {
        _transcript.RunRefused("events ./missing.log");
        _transcript.RunRefused("events ./auth.log --year 24");
        _transcript.RunRefused("events ./auth.log --year 2030");
        _transcript.RunRefused("events ./auth.log --year 2023 --zone Mars/Olympus");
        _transcript.RunRefused("events ./ambiguous.csv");
        _transcript.RunRefused("events ./attacks.jsonl --strict");
        _transcript.RunRefused("events ./few.jsonl --format xml");
        _transcript.RunRefused("events ./few.jsonl --format cef");
        _transcript.RunRefused("events ./few.jsonl --where severity");
        _transcript.Run("events ./few.jsonl --where severity=high");
        _transcript.RunRefused("events ./few.jsonl --min-severity grave");
        _transcript.Run("events ./few.jsonl --min-severity high");
        _transcript.RunRefused("events ./few.jsonl --time-field seen");
        _transcript.RunRefused("events ./few.jsonl --entity-field tenant");
        _transcript.RunRefused("events ./few.jsonl --group 10");

        await _transcript.Match("errors-reading");
    }

    [Fact]
    public async Task Settings_that_run_refuses()
    {
        const string Check = "run --policy standard --check";
        using var topic = TestTopic.OnEmbeddedBroker();
        var brokers = $"--brokers {topic.Broker.Address}";
        _transcript.RunRefused(Check);
        _transcript.RunRefused($"{Check} --topic siem");
        _transcript.RunRefused($"{Check} --topic siem --follow ./few.jsonl");
        _transcript.RunRefused($"{Check} --follow ./few.jsonl --keyed");
        _transcript.RunRefused($"{Check} {brokers} --topic siem --keyed");
        _transcript.RunRefused($"{Check} {brokers} --topic siem --state-topic state");
        _transcript.RunRefused($"{Check} {brokers} --topic siem --output-topic siem");
        _transcript.RunRefused($"{Check} {brokers} --topic siem --kafka acks");
        _transcript.RunRefused($"{Check} --follow ./few.jsonl --listen nowhere");
        _transcript.RunRefused($"{Check} --follow ./few.jsonl --listen 0.0.0.0:0");
        _transcript.RunRefused($"{Check} --follow ./few.jsonl --webhook nowhere");
        _transcript.RunRefused($"{Check} --config ./every-key.toml");
        _transcript.RunRefused(
            "run --policy standard --follow ./few.jsonl --stop-at-end --state ./auth.log"
        );
        _transcript.RunRefused(
            "run --policy standard --follow ./attacks.jsonl --stop-at-end --strict"
        );

        await _transcript.Match("errors-run");
    }
}
