namespace CyberInvest.Agent;

/// <summary>
/// Splits one file of a log into lines while it may still be written. It owns the file.
/// </summary>
internal sealed class LogLineReader(LogFile file, FilePlace start) : IDisposable
{
    /// <summary>
    /// A longer line is cut here, so that a file with no line ends cannot fill the memory.
    /// </summary>
    public const int LongestLine = 1 << 20;

    private readonly byte[] _buffer = new byte[1 << 16];
    private readonly MemoryStream _partial = new();
    private Memory<byte> _unread;
    private Stream? _decompressed;
    private bool _isDecompressed;
    private FilePlace _next = start;

    public LogFile File => file;

    /// <summary>How far the content has been split into lines.</summary>
    public long Position { get; private set; } = start.Start;

    /// <summary>How far the content has been fetched.</summary>
    public long Fetched => Position + _unread.Length;

    public long UnreadBytes => _isDecompressed ? 0 : Math.Max(0, file.State.Length - Position);

    /// <summary>Set at the end of a gzip file that does not end as it should.</summary>
    public LogGap? Damage { get; private set; }

    /// <summary>Fetches more of the file, unless some is still unread. False at its end.</summary>
    public bool Fetch()
    {
        if (_unread.IsEmpty)
        {
            var count = file.IsGzip ? Decompress() : file.Read(Position, _buffer);
            _unread = _buffer.AsMemory(0, count);
        }

        return !_unread.IsEmpty;
    }

    /// <summary>
    /// The next whole line of what was fetched. A line still being written waits for its end.
    /// </summary>
    public bool TryReadLine(out LogLine line)
    {
        var end = _unread.Span.IndexOf((byte)'\n');
        var isWhole = end >= 0;
        ReadOnlySpan<byte> part = isWhole ? _unread.Span[..end] : _unread.Span;
        var used = isWhole ? end + 1 : part.Length;
        if (_partial.Length == 0)
        {
            // Truncating a file under a writer that does not append leaves a run of zeros before
            // its next line.
            var zeros = part.Length - part.TrimStart((byte)0).Length;
            part = part[zeros..];
            _next = _next with { Start = _next.Start + zeros };
        }

        _partial.Write(part[..Math.Min(part.Length, LongestLine - (int)_partial.Length)]);
        _unread = _unread[used..];
        Position += used;
        if (!isWhole)
        {
            line = default;
            return false;
        }

        line = EndLine();
        return true;
    }

    /// <summary>What follows the last line end, for when nothing more will be written.</summary>
    public bool TryReadUnendedLine(out LogLine line)
    {
        if (_partial.Length == 0)
        {
            line = default;
            return false;
        }

        line = EndLine();
        return true;
    }

    public void Dispose()
    {
        _decompressed?.Dispose();
        _partial.Dispose();
        file.Dispose();
    }

    private LogLine EndLine()
    {
        var text = _partial.GetBuffer().AsSpan(0, (int)_partial.Length).TrimEnd((byte)'\r');
        var line = new LogLine(text.ToArray(), _next);
        _partial.SetLength(0);
        _next = new FilePlace(_next.Line + 1, Position);
        return line;
    }

    private int Decompress()
    {
        if (_isDecompressed)
        {
            return 0;
        }

        try
        {
            _decompressed ??= file.Decompress(Position);
            var count = _decompressed.Read(_buffer);
            if (count > 0)
            {
                return count;
            }

            // GZipStream takes a file that was cut short for a whole one. In a file of several
            // parts, the last records its own length.
            var recorded = file.RecordedLength();
            if (recorded != unchecked((uint)Position))
            {
                Damage = new LogGap(
                    $"{file.Name} does not end as a whole gzip file does",
                    IsCertain: recorded > Position
                );
            }
        }
        catch (InvalidDataException)
        {
            Damage = LogGap.Certain($"{file.Name} is damaged at or after line {_next.Line}");
        }

        _isDecompressed = true;
        return 0;
    }
}
