using System.Globalization;

namespace CyberInvest.Kafka;

/// <summary>
/// The key of one piece of a checkpoint in the state topic: TOPIC/PARTITION/CHECKPOINT/INDEX/COUNT.
/// </summary>
/// <param name="Topic">The topic that is read.</param>
/// <param name="Shard">Its partition.</param>
/// <param name="Checkpoint">
/// Unique to one write, so compaction can never let a late write replace a newer one.
/// </param>
/// <param name="Index">Which piece, from 0.</param>
/// <param name="Count">Of how many.</param>
internal readonly record struct PieceKey(
    string Topic,
    int Shard,
    string Checkpoint,
    int Index,
    int Count
)
{
    public static PieceKey? Parse(string? text) =>
        text?.Split('/') is [var topic, var shard, var checkpoint, var index, var count]
        && int.TryParse(shard, out var s)
        && int.TryParse(index, out var i)
        && int.TryParse(count, out var n)
            ? new(topic, s, checkpoint, i, n)
            : null;

    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{Topic}/{Shard}/{Checkpoint}/{Index}/{Count}"
        );
}
