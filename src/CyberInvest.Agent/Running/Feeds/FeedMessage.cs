using System.IO.Hashing;

namespace CyberInvest.Agent;

/// <summary>One Kafka message, or one line of a followed file.</summary>
/// <param name="Offset">Rises within a partition, perhaps with gaps.</param>
/// <param name="Value">Empty for a tombstone.</param>
/// <param name="Key">The entity, where the feed is keyed.</param>
/// <param name="Place">
/// Where a file's line is. Offsets run on across rotations; places do not.
/// </param>
/// <param name="ResumeFrom">
/// An earlier mark for checkpoints to keep, when this message could not be told from another.
/// </param>
internal readonly record struct FeedMessage(
    long Offset,
    ReadOnlyMemory<byte> Value,
    string? Key = null,
    FilePlace Place = default,
    MessageMark? ResumeFrom = null
)
{
    public MessageMark Mark() => new(Offset, Place, Value.Length, XxHash3.HashToUInt64(Value.Span));
}

/// <summary>A line's number, from 1, and the position of its first byte.</summary>
internal readonly record struct FilePlace(long Line, long Start);

/// <summary>
/// Enough to know a message again. Another message in its place means another topic or file under
/// the same name.
/// </summary>
internal sealed record MessageMark(long Offset, FilePlace Place, int Length, ulong Hash);
