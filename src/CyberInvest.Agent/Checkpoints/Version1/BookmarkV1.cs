using MessagePack;

namespace CyberInvest.Agent.Version1;

/// <summary>How far one partition has been applied.</summary>
[MessagePackObject]
internal sealed record BookmarkV1
{
    [Key("Partition")]
    public required int Partition { get; init; }

    [Key("Next")]
    public required long Next { get; init; }

    [Key("Taken")]
    public required int Taken { get; init; }

    [Key("Last")]
    public required MessageMarkV1? Last { get; init; }

    [Key("Memory")]
    public required ReaderMemoryV1 Memory { get; init; }
}

/// <summary>
/// The last message read. For a followed file it may be an earlier line, or the end of a rotated
/// file: see <see cref="LogMark"/>.
/// </summary>
[MessagePackObject]
internal sealed record MessageMarkV1
{
    [Key("Offset")]
    public required long Offset { get; init; }

    [Key("Place")]
    public required FilePlaceV1 Place { get; init; }

    [Key("Length")]
    public required int Length { get; init; }

    /// <summary>The XXH3 hash of its bytes.</summary>
    [Key("Hash")]
    public required ulong Hash { get; init; }
}

/// <summary>
/// A line's number, from 1, and the position of its first byte. Both are 0 for a Kafka message.
/// </summary>
[MessagePackObject]
internal sealed record FilePlaceV1
{
    [Key("Line")]
    public required long Line { get; init; }

    [Key("Start")]
    public required long Start { get; init; }
}

/// <summary>What the reader had learnt from earlier messages.</summary>
[MessagePackObject]
internal sealed record ReaderMemoryV1
{
    [Key("Header")]
    public required string? Header { get; init; }

    [Key("Delimiter")]
    public required byte Delimiter { get; init; }

    [Key("TimeField")]
    public required string? TimeField { get; init; }

    [Key("DateOrder")]
    public required DateOrderV1? DateOrder { get; init; }

    [Key("YearsPassed")]
    public required int YearsPassed { get; init; }

    /// <summary>In ticks from the start of a leap year.</summary>
    [Key("LastYearless")]
    public required long? LastYearless { get; init; }

    [Key("Direction")]
    public required int Direction { get; init; }

    [Key("LastLocal")]
    public required long LastLocal { get; init; }

    /// <summary>The earliest files lack this key.</summary>
    [Key("LastFailure")]
    public required string? LastFailure { get; init; }
}

internal enum DateOrderV1
{
    DayFirst = 0,
    MonthFirst = 1,
}
