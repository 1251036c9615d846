using System.IO.Compression;

namespace CyberInvest.Agent;

/// <summary>One generation of a log, read line by line while it may still be written, renamed or cut.</summary>
internal sealed class LogFile : IDisposable
{
    /// <summary>A longer line is cut here, so that a file with no line ends cannot fill the memory.</summary>
    public const int LongestLine = 1 << 20;

    private readonly FileStream _file;
    private readonly Stream _stream;
    private readonly byte[] _buffer = new byte[1 << 16];
    private readonly MemoryStream _partial = new();
    private Range _unread = ..0;
    private long _position;
    private FilePlace _next = new(1, 0);

    private LogFile(string path)
    {
        _file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        _stream = path.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(_file, CompressionMode.Decompress) : _file;
        if (!_file.CanSeek)
        {
            Dispose();
            throw new InvalidDataException($"{path}: a pipe or device cannot be followed. Name a file, or pipe it into `replay -`.");
        }
    }

    public long Length => _file.Length;

    public long UnreadBytes => Math.Max(0, _file.Length - _file.Position);

    public bool IsCompressed => _stream != _file;

    public static bool HasContent(string path)
    {
        using var file = Open(path);
        return file?.Fetch() is true;
    }

    /// <summary>Null if there is no such file.</summary>
    public static LogFile? Open(string path)
    {
        try
        {
            return new(path);
        }
        catch (IOException missing) when (missing is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    /// <summary>Opens a file at a marked line. Null if that line is not there.</summary>
    public static LogFile? OpenAt(string path, MessageMark mark)
    {
        using (var trial = Open(path))
        {
            if (trial?.Holds(mark) is not true)
            {
                return null;
            }
        }

        var file = Open(path);
        file?.MoveTo(mark.Place);
        return file;
    }

    /// <summary>Whether the marked line is in its place. A compressed file can be asked once, before it is read.</summary>
    public bool Holds(MessageMark mark)
    {
        var line = new byte[mark.Length];
        if (!IsCompressed)
        {
            return RandomAccess.Read(_file.SafeFileHandle, line, mark.Place.Start) == line.Length && Matches();
        }

        try
        {
            MoveTo(mark.Place);
            return _stream.ReadAtLeast(line, line.Length, throwOnEndOfStream: false) == line.Length && Matches();
        }
        catch (InvalidDataException)
        {
            return false; // Not a gzip file after all.
        }

        bool Matches() => new FeedMessage(mark.Offset, line, Place: mark.Place).Mark() == mark;
    }

    /// <summary>Whether the file was truncated, even if it has since grown past what was read of it.</summary>
    public bool WasCut(MessageMark? last) => !IsCompressed && (_file.Length < _file.Position || (last is not null && !Holds(last)));

    /// <summary>Fetches more of the file; false at its end.</summary>
    public bool Fetch()
    {
        _unread = .._stream.Read(_buffer);
        return _unread.End.Value > 0;
    }

    /// <summary>The next whole line of what was fetched, or null. A line still being written waits for its end.</summary>
    public (byte[] Text, FilePlace Place)? NextLine()
    {
        var unread = _buffer.AsSpan(_unread);
        var end = unread.IndexOf((byte)'\n');
        var (text, used) = end < 0 ? (.., unread.Length) : (..end, end + 1);
        var part = unread[text];
        if (_partial.Length == 0)
        {
            // Truncating a file under a writer that does not append leaves a run of zeros before its next line.
            var zeros = part.Length - part.TrimStart((byte)0).Length;
            part = part[zeros..];
            _next = _next with { Start = _next.Start + zeros };
        }

        _partial.Write(part[..Math.Min(part.Length, LongestLine - (int)_partial.Length)]);
        _unread = (_unread.Start.Value + used).._unread.End;
        _position += used;
        return end < 0 ? null : LastLine();
    }

    /// <summary>What follows the last line end, for when nothing more will be written.</summary>
    public (byte[] Text, FilePlace Place) LastLine()
    {
        var line = (_partial.GetBuffer().AsSpan(0, (int)_partial.Length).TrimEnd((byte)'\r').ToArray(), _next);
        _partial.SetLength(0);
        _next = new(_next.Line + 1, _position);
        return line;
    }

    public void Dispose()
    {
        _stream.Dispose();
        _partial.Dispose();
    }

    private void MoveTo(FilePlace place)
    {
        (_next, _position) = (place, place.Start);
        if (!IsCompressed)
        {
            _file.Position = place.Start;
            return;
        }

        for (long left = place.Start, read = 1; left > 0 && read > 0; left -= read)
        {
            read = _stream.Read(_buffer, 0, (int)Math.Min(left, _buffer.Length));
        }
    }
}
