namespace CyberInvest.Events;

/// <summary>Shows a stream's first bytes before they are read, even from a pipe.</summary>
internal sealed class PeekedStream : ForwardStream
{
    // The longest signature of a file type.
    private const int HeadBytes = 8;

    private readonly Stream _inner;
    private readonly byte[] _head = new byte[HeadBytes];
    private readonly int _headLength;

    public PeekedStream(Stream inner)
    {
        _inner = inner;
        _headLength = inner.ReadAtLeast(_head, _head.Length, throwOnEndOfStream: false);
    }

    public ReadOnlySpan<byte> Head => _head.AsSpan(0, _headLength);

    protected override int Fill(Span<byte> buffer)
    {
        if (Position >= _headLength)
        {
            return _inner.Read(buffer);
        }

        var count = Math.Min(buffer.Length, _headLength - (int)Position);
        Head.Slice((int)Position, count).CopyTo(buffer);
        return count;
    }
}
