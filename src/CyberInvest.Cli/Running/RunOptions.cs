using System.CommandLine;
using CyberInvest.Agent;
using CyberInvest.Cli.Shell;

namespace CyberInvest.Cli.Running;

/// <summary>The options that say where `run` reads, writes and keeps its state.</summary>
internal sealed class RunOptions
{
    private readonly Option<string?> _brokers = Text(
        "--brokers",
        "host:port,...",
        "The Kafka brokers."
    );
    private readonly Option<string?> _topic = Text(
        "--topic",
        "topic",
        "The topic of records. A first start reads it from its beginning."
    );
    private readonly Option<string?> _follow = Text(
        "--follow",
        "file",
        "Follow this growing, rotating log instead of a topic."
    );
    private readonly Option<string?> _outputTopic = Text(
        "--output-topic",
        "topic",
        "Publish recommendations and alerts here."
    );
    private readonly Option<string?> _deadLetterTopic = Text(
        "--dead-letter-topic",
        "topic",
        "Publish unreadable messages here, with the reason."
    );
    private readonly Option<string?> _state = Text(
        "--state",
        "folder",
        "Keep a checkpoint here, and resume from it."
    );
    private readonly Option<bool> _keyed = Switch(
        "--keyed",
        "The message key is the entity, and agents share the topic. Needs --state-topic."
    );
    private readonly Option<string?> _stateTopic = Text(
        "--state-topic",
        "topic",
        "With --keyed, the compacted topic that holds checkpoints."
    );
    private readonly Option<string?> _group = Text(
        "--consumer-group",
        "name",
        "Where offsets are committed. Default: cyberinvest, or with --keyed cyberinvest-STATE_TOPIC-TOPIC."
    );

    private readonly Option<string[]> _kafka = new("--kafka")
    {
        Description = "Any librdkafka setting, such as security.protocol=ssl. Repeatable.",
        HelpName = "KEY=VALUE",
    };

    private readonly Option<bool> _stopAtEnd = Switch(
        "--stop-at-end",
        "Keep to event time; print the summary and exit once caught up."
    );
    private readonly Option<TimeSpan?> _grace = Options.Duration(
        "--grace",
        "How long records may take to arrive without being late. Default: 5s."
    );
    private readonly Option<TimeSpan?> _checkpointEvery = Options.Duration(
        "--checkpoint-every",
        "The least time between checkpoints. Default: 1s, or with --keyed 10s."
    );

    private readonly Option<bool> _acceptGap = Switch(
        "--accept-gap",
        "Go on although records were lost, as to retention or a recreated topic."
    );
    private readonly Option<bool> _acceptChanges = Switch(
        "--accept-changes",
        "Go on although the checkpoint was built under other settings."
    );

    public void AddTo(Command command) =>
        Array.ForEach<Option>(
            [
                _brokers,
                _topic,
                _follow,
                _outputTopic,
                _deadLetterTopic,
                _state,
                _keyed,
                _stateTopic,
                _group,
                _kafka,
                _stopAtEnd,
                _grace,
                _checkpointEvery,
                _acceptGap,
                _acceptChanges,
            ],
            command.Options.Add
        );

    public RunSettings Apply(ParseResult parsed, RunSettings settings) =>
        settings with
        {
            Keyed = parsed.GetValue(_keyed),
            StopAtEnd = parsed.GetValue(_stopAtEnd),
            Grace = parsed.GetValue(_grace) ?? settings.Grace,
            CheckpointEvery = parsed.GetValue(_checkpointEvery)
                ?? (parsed.GetValue(_keyed) ? TimeSpan.FromSeconds(10) : settings.CheckpointEvery),
            AcceptGap = parsed.GetValue(_acceptGap),
            AcceptChanges = parsed.GetValue(_acceptChanges),
        };

    public Route Route(ParseResult parsed)
    {
        var route = new Route
        {
            Brokers = Value(_brokers),
            Topic = Value(_topic),
            Follow = Value(_follow),
            OutputTopic = Value(_outputTopic),
            DeadLetterTopic = Value(_deadLetterTopic),
            StateFolder = Value(_state),
            StateTopic = Value(_stateTopic),
            Group = Value(_group),
            Kafka = Settings(parsed.GetValue(_kafka) ?? []),
        };
        return Mistake(route, parsed.GetValue(_keyed)) is { } mistake
            ? throw new InvalidDataException(mistake)
            : route;

        // An unset shell variable gives an empty value, and an empty --state must not quietly mean
        // no state.
        string? Value(Option<string?> option) =>
            parsed.GetValue(option) is { } text && string.IsNullOrWhiteSpace(text)
                ? throw new InvalidDataException(
                    $"{option.Name} is empty. Give it a value, or leave it out."
                )
                : parsed.GetValue(option);
    }

    private static string? Mistake(Route route, bool keyed)
    {
        List<string> topics =
        [
            .. new[]
            {
                route.Topic,
                route.OutputTopic,
                route.DeadLetterTopic,
                route.StateTopic,
            }.OfType<string>(),
        ];
        return route switch
        {
            { Topic: null, Follow: null } =>
                "Say what to read: --brokers and --topic, or --follow FILE.",
            { Topic: not null, Follow: not null } => "Give --topic or --follow, not both.",
            { Brokers: null } when topics.Count > 0 => "A topic needs --brokers HOST:PORT.",
            { Topic: null } when keyed =>
                "--keyed needs a --topic: the lines of a file have no keys.",
            { StateTopic: null } when keyed =>
                "--keyed needs --state-topic, a compacted topic through which state follows its partition.",
            { StateFolder: not null } when keyed =>
                "With --keyed, state is kept in --state-topic. Leave out --state.",
            { StateTopic: not null } when !keyed =>
                "--state-topic is for --keyed. A single agent keeps its state in --state FOLDER.",
            _ when topics.Distinct().Count() < topics.Count =>
                "The topics to read, to write to and to keep state in must differ.",
            _ => null,
        };
    }

    // A malformed setting is not quoted: it may be a password.
    private static Dictionary<string, string> Settings(string[] pairs) =>
        pairs
            .Select(pair =>
                pair.Split('=', 2) is [{ Length: > 0 } key, var value]
                    ? (Key: key.Trim(), Value: value)
                    : throw new InvalidDataException(
                        "Each --kafka must be KEY=VALUE, such as security.protocol=ssl."
                    )
            )
            .GroupBy(setting => setting.Key)
            .ToDictionary(setting => setting.Key, setting => setting.Last().Value);

    private static Option<string?> Text(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };

    private static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description };
}
