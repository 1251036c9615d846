namespace CyberInvest.Agent;

/// <summary>
/// Holds the bytes of a lane's queued messages in blocks that are used again. Left as an array
/// each, they outlive collections, which then cost more than parsing does.
/// </summary>
internal sealed class MessageBlocks
{
    private const int BlockSize = 32 << 10;

    private readonly Queue<(byte[] Block, long LastOffset)> _full = new();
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
        if (length > BlockSize / 8)
        {
            return message;
        }

        if (_used + length > _block.Length)
        {
            if (_block.Length > 0)
            {
                _full.Enqueue((_block, _lastOffset));
            }

            _block =
                _full.TryPeek(out var oldest) && oldest.LastOffset < firstNeeded
                    ? _full.Dequeue().Block
                    : new byte[BlockSize];
            _used = 0;
        }

        var copy = _block.AsMemory(_used, length);
        message.Value.CopyTo(copy);
        _used = _used + length;
        _lastOffset = message.Offset;
        return message with { Value = copy };
    }
}
