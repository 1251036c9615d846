namespace CyberInvest.Events;

/// <summary>The unread bytes of a stream or a message, and the line they start on.</summary>
internal sealed class ByteWindow(Stream? stream = null)
{
    private const int ReadBytes = 1 << 18;

    private int _end;
    private bool _ended = stream is null;
    private byte _newline = (byte)'\n';

    public byte[] Bytes { get; private set; } = [];

    public int Start { get; private set; }

    public long Line { get; private set; } = 1;

    /// <summary>
    /// Whether the bytes are a message, whose last line is whole even without a line end.
    /// </summary>
    public bool IsMessage { get; init; } = stream is null;

    public ReadOnlySpan<byte> Span => Bytes.AsSpan(Start, _end - Start);

    public TextRange Text => new(Start, _end - Start);

    /// <summary>
    /// Whether <see cref="More"/> stopped at the limit on a record's size rather than at the end.
    /// </summary>
    public bool IsFull => _end - Start >= Limits.RecordBytes;

    public void Hold(ReadOnlySpan<byte> message)
    {
        Bytes = Bytes.Length < message.Length ? new byte[2 * message.Length] : Bytes;
        message.CopyTo(Bytes);
        Start = 0;
        _end = message.Length;
        Line = 1;
    }

    public void Advance(int count)
    {
        Line += Bytes.AsSpan(Start, count).Count(_newline);
        Start += count;
    }

    /// <summary>
    /// Reads on, moving the unread bytes. False at the end, or when they already fill a record's
    /// limit.
    /// </summary>
    public bool More()
    {
        if (_ended || IsFull)
        {
            return false;
        }

        var held = _end - Start;
        var first = Bytes.Length == 0;
        var bytes =
            held < Bytes.Length / 2
                ? Bytes
                : new byte[Math.Clamp(2 * Bytes.Length, ReadBytes, Limits.RecordBytes)];
        Span.CopyTo(bytes);
        var read = stream!.ReadAtLeast(
            bytes.AsSpan(held),
            bytes.Length - held,
            throwOnEndOfStream: false
        );
        Bytes = bytes;
        Start = 0;
        _end = held + read;
        _ended = held + read < bytes.Length;
        _newline =
            first && !Span.Contains((byte)'\n') && Span.Contains((byte)'\r')
                ? (byte)'\r'
                : _newline;
        return true;
    }

    /// <summary>
    /// Skips line ends, byte-order marks, the zeros that log rotation leaves, and spaces if asked.
    /// False at the end.
    /// </summary>
    public bool SkipBlank(bool spaces)
    {
        while (true)
        {
            if (_end - Start < 3 && More())
            {
                continue;
            }

            if (Start == _end)
            {
                return false;
            }

            var next = Bytes[Start];
            if (
                next is (byte)'\n' or (byte)'\r' or 0x1A or 0x1E
                || (spaces && next is (byte)' ' or (byte)'\t')
            )
            {
                Line += next == _newline ? 1 : 0;
                Start++;
            }
            else if (next == 0)
            {
                Start = Span.IndexOfAnyExcept((byte)0) is >= 0 and var zeros ? Start + zeros : _end;
            }
            else if (next == 0xEF && Span.StartsWith("\uFEFF"u8))
            {
                Start += 3;
            }
            else
            {
                return true;
            }
        }
    }

    /// <summary>
    /// The length of the next line without its end, or -1 when it is over the limit.
    /// </summary>
    public int LineLength()
    {
        int length;
        while ((length = Span.IndexOfAny((byte)'\n', _newline, (byte)0)) < 0 && More()) { }

        length = length < 0 ? _end - Start : length;
        return length < Limits.RecordBytes ? length : -1;
    }

    public void SkipLine()
    {
        int length;
        while ((length = Span.IndexOfAny((byte)'\n', _newline, (byte)0)) < 0)
        {
            Start = _end;
            if (!More())
            {
                return;
            }
        }

        Advance(length + 1);
    }
}
