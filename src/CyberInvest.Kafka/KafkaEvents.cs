using Microsoft.Extensions.Logging;

namespace CyberInvest.Kafka;

/// <summary>What the Kafka parts log. Each event is named after its method.</summary>
internal static partial class KafkaEvents
{
    [LoggerMessage(
        LogLevel.Warning,
        "The Kafka setting {Setting} is ignored: the agent's guarantees rest on its being {Value}."
    )]
    public static partial void KafkaSettingIgnored(
        this ILogger logger,
        string setting,
        string value
    );

    [LoggerMessage(LogLevel.Information, "{Client} {Facility}: {Detail}")]
    public static partial void KafkaClientTrace(
        this ILogger logger,
        string client,
        string facility,
        string detail
    );

    [LoggerMessage(
        LogLevel.Information,
        "{Feed} has grown from {PartitionsBefore} to {Partitions} partitions. "
            + "Reading the new ones too."
    )]
    public static partial void TopicGrew(
        this ILogger logger,
        string feed,
        int partitionsBefore,
        int partitions
    );

    [LoggerMessage(
        LogLevel.Information,
        "Group {Group} gives this agent partitions {Assigned} of {Feed}."
    )]
    public static partial void PartitionsAssigned(
        this ILogger logger,
        string group,
        string assigned,
        string feed
    );

    [LoggerMessage(
        LogLevel.Information,
        "Group {Group} has more agents than {Feed} has partitions. This one stands by."
    )]
    public static partial void StandingBy(this ILogger logger, string group, string feed);

    [LoggerMessage(LogLevel.Warning, "Cannot take up the partitions yet: {Problem}. Trying again.")]
    public static partial void AssignmentDelayed(this ILogger logger, string problem);

    [LoggerMessage(
        LogLevel.Warning,
        "The state {Store} has cleanup.policy={CleanupPolicy}, so checkpoints can expire. "
            + "Set it to compact."
    )]
    public static partial void StateTopicNotCompacted(
        this ILogger logger,
        string store,
        string cleanupPolicy
    );
}
