namespace CyberInvest.Events;

/// <summary>Shows a stream's first bytes before they are read, even from a pipe, and bounds what gzip unpacks to.</summary>
internal sealed class PeekedStream : ForwardStream
{
    private readonly Stream _inner;
    private readonly Func<long>? _limit;
    private readonly byte[] _head = new byte[8];
    private readonly int _headLength;

    /// <param name="inner">The stream to read.</param>
    /// <param name="limit">For a stream that unpacks gzip, the most it may have given so far.</param>
    public PeekedStream(Stream inner, Func<long>? limit = null)
    {
        (_inner, _limit) = (inner, limit);
        for (int read; _headLength < _head.Length && (read = ReadInner(_head.AsSpan(_headLength))) > 0;)
        {
            _headLength += read;
        }
    }

    public ReadOnlySpan<byte> Head => _head.AsSpan(0, _headLength);

    protected override int Fill(Span<byte> buffer)
    {
        if (Position > _limit?.Invoke())
        {
            throw new InvalidDataException(
                $"the gzip data unpacks to over {Position >> 20:N0} MiB, past the limit for its size; unpack it with zcat first");
        }

        if (Position >= _headLength)
        {
            return ReadInner(buffer);
        }

        var count = Math.Min(buffer.Length, _headLength - (int)Position);
        Head.Slice((int)Position, count).CopyTo(buffer);
        return count;
    }

    private int ReadInner(Span<byte> buffer)
    {
        try
        {
            return _inner.Read(buffer);
        }
        catch (Exception fault) when (_limit is not null && fault is InvalidDataException or IOException
            && !fault.Message.StartsWith("the gzip", StringComparison.Ordinal))
        {
            throw new InvalidDataException("the gzip data is damaged or cut short; copy it again, or pipe in what zcat can still read");
        }
    }
}
