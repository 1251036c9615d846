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
    public static PieceKey? Parse(string? text)
    {
        if (
            text?.Split('/')
            is not [var topic, var shardText, var checkpoint, var indexText, var countText]
        )
        {
            return null;
        }

        if (
            int.TryParse(shardText, out var shard)
            && int.TryParse(indexText, out var index)
            && int.TryParse(countText, out var count)
        )
        {
            return new PieceKey(topic, shard, checkpoint, index, count);
        }

        return null;
    }

    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{Topic}/{Shard}/{Checkpoint}/{Index}/{Count}"
        );
}
