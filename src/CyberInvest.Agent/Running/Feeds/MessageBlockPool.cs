namespace CyberInvest.Agent;

/// <summary>
/// Holds the bytes of a partition's queued messages in blocks that are used again. Left as an array
/// each, they outlive collections, which then cost more than parsing does.
/// </summary>
internal sealed class MessageBlockPool
{
    // Small enough to stay off the large object heap.
    private const int BlockSize = 32 << 10;

    // A longer message keeps its own array, so that at most an eighth of a block is wasted.
    private const int LongestCopied = BlockSize / 8;

    private readonly Queue<FullBlock> _full = new();
    private byte[] _block = [];
    private int _used;
    private long _lastOffset;

    /// <summary>
    /// A copy of the message, valid until a later call says that its offset is before
    /// <paramref name="firstNeeded"/>.
    /// </summary>
    public FeedMessage Keep(in FeedMessage message, long firstNeeded)
    {
        var length = message.Value.Length;
        if (length > LongestCopied)
        {
            return message;
        }

        if (_used + length > _block.Length)
        {
            StartBlock(firstNeeded);
        }

        var copy = _block.AsMemory(_used, length);
        message.Value.CopyTo(copy);
        _used += length;
        _lastOffset = message.Offset;
        return message with { Value = copy };
    }

    private void StartBlock(long firstNeeded)
    {
        if (_block.Length > 0)
        {
            _full.Enqueue(new FullBlock(_block, _lastOffset));
        }

        if (_full.TryPeek(out var oldest) && oldest.LastOffset < firstNeeded)
        {
            _block = _full.Dequeue().Bytes;
        }
        else
        {
            _block = new byte[BlockSize];
        }

        _used = 0;
    }

    private readonly record struct FullBlock(byte[] Bytes, long LastOffset);
}
